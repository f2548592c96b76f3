package covey.world;

import covey.device.DriveCommand;
import covey.device.Motion;
import covey.fleet.Chassis;
import covey.fleet.Sensing;
import covey.fleet.WorldSpec;
import covey.geometry.Pose;
import java.util.random.RandomGenerator;

/** A differential drive with inertia, whose motors lag and differ, whose wheels slip, and whose base stops them when commands cease. */
final class WheeledBody extends Body {
    private static final double SLIP_PERIOD_SECONDS = 0.1;

    private final Chassis told;
    private final Chassis chassis;
    private final WorldSpec.Drive truth;
    private final double trackMetres;
    private final double fullDutySpeed;
    private final Sensing.Odometry errors;
    private final RandomGenerator random;
    private final Wheel left;
    private final Wheel right;
    private double commandExpirySeconds;
    private double slipExpirySeconds;

    WheeledBody(Pose start, Chassis told, WorldSpec.Drive truth, Sensing.Odometry errors, RandomGenerator random) {
        super(start);
        this.told = told;
        this.truth = truth;
        chassis = truth.chassis();
        trackMetres = chassis.trackMetres() * (1 + truth.trackErrorShare() * random.nextGaussian());
        fullDutySpeed = chassis.fullDutySpeed() * (1 + truth.speedSpreadShare() * random.nextDouble(-1, 1));
        this.errors = errors;
        this.random = random;
        left = new Wheel();
        right = new Wheel();
    }

    @Override
    public synchronized void command(double nowSeconds, DriveCommand command) {
        poseAt(nowSeconds);
        commandExpirySeconds = nowSeconds + chassis.timeoutSeconds();
        left.duty = DriveCommand.wheelsOf(command).leftDuty();
        right.duty = DriveCommand.wheelsOf(command).rightDuty();
    }

    @Override
    public synchronized Motion read(double nowSeconds) {
        poseAt(nowSeconds);
        return Motion.ofWheels(left.takeCounted(), right.takeCounted(), told.trackMetres());
    }

    @Override
    Pose integrate(Pose from, double fromSeconds, double toSeconds) {
        Pose pose = from;
        for (double time = fromSeconds; time < toSeconds && !(left.isStill() && right.isStill()); ) {
            if (time >= commandExpirySeconds) {
                left.duty = 0;
                right.duty = 0;
            }
            if (time >= slipExpirySeconds) {
                slipExpirySeconds = time + SLIP_PERIOD_SECONDS;
                left.slip = errors.slipShare() * random.nextGaussian();
                right.slip = errors.slipShare() * random.nextGaussian();
            }
            double until = Math.min(
                    Math.min(toSeconds, slipExpirySeconds),
                    time < commandExpirySeconds ? commandExpirySeconds : toSeconds);
            Motion made = Motion.ofWheels(left.roll(until - time), right.roll(until - time), trackMetres);
            double scrubbed = Math.min(made.pathMetres().norm(), errors.scrubMetres() * Math.abs(made.turnRadians()));
            pose = pose.advanced(
                    made.pathMetres().plusScaled(-scrubbed, made.pathMetres().unit()), made.turnRadians());
            time = until;
        }
        return pose;
    }

    private final class Wheel {
        private final double strength = 1 + chassis.mismatchShare() * random.nextDouble(-1, 1);
        private final double scale =
                1 + errors.slipShare() * random.nextDouble(-1, 1) + truth.wheelErrorShare() * random.nextGaussian();
        private double duty;
        private double slip;
        private double speed;
        private double uncountedMetres;

        boolean isStill() {
            return duty == 0 && Math.abs(speed) < 1e-6;
        }

        /** The ground covered, exactly: at the limit of acceleration while the motor asks for more, then by its first-order lag. */
        double roll(double seconds) {
            double asked = Math.max(-1, Math.min(1, duty)) * strength * fullDutySpeed;
            double target = Math.max(-truth.speedLimit(), Math.min(truth.speedLimit(), asked));
            double limitedSeconds =
                    Math.min(seconds, Math.abs(target - speed) / truth.accelerationLimit() - chassis.lagSeconds());
            double rimMetres = limitedSeconds > 0
                    ? ramp(limitedSeconds, target) + lag(seconds - limitedSeconds, target)
                    : lag(seconds, target);
            uncountedMetres += rimMetres;
            return rimMetres * (scale + slip);
        }

        private double ramp(double seconds, double target) {
            double before = speed;
            speed += Math.copySign(truth.accelerationLimit() * seconds, target - speed);
            return (before + speed) / 2 * seconds;
        }

        private double lag(double seconds, double target) {
            double decay = Math.exp(-seconds / chassis.lagSeconds());
            double metres = target * seconds + (speed - target) * chassis.lagSeconds() * (1 - decay);
            speed = target + (speed - target) * decay;
            return metres;
        }

        double takeCounted() {
            double counts = Math.rint(uncountedMetres / chassis.metresPerCount());
            uncountedMetres -= counts * chassis.metresPerCount();
            return counts * told.metresPerCount();
        }
    }
}
