package covey.world;

import covey.device.DriveCommand;
import covey.device.Motion;
import covey.fleet.Chassis;
import covey.fleet.Cue;
import covey.fleet.Sensing;
import covey.fleet.WorldSpec;
import covey.geometry.Pose;
import java.util.random.RandomGenerator;

/** A differential drive with inertia, whose motors lag and differ, whose wheels slip, and whose base stops them when commands cease. */
final class WheeledBody extends Body {
    private static final double SLIP_PERIOD_SECONDS = 0.1;

    private final Chassis told;
    private final double trackDraw;
    private final double speedDraw;
    private final RandomGenerator random;
    private final Wheel left;
    private final Wheel right;
    private Chassis chassis;
    private WorldSpec.Drive truth;
    private Sensing.Odometry errors;
    private double commandExpirySeconds;
    private double slipExpirySeconds;

    WheeledBody(Pose start, Chassis told, WorldSpec.Drive truth, Sensing.Odometry errors, RandomGenerator random) {
        super(start);
        this.told = told;
        this.truth = truth;
        chassis = truth.chassis();
        trackDraw = random.nextGaussian();
        speedDraw = random.nextDouble(-1, 1);
        this.errors = errors;
        this.random = random;
        left = new Wheel();
        right = new Wheel();
    }

    @Override
    synchronized void change(double nowSeconds, WorldSpec.Drive drive, Sensing.Odometry newErrors) {
        poseAt(nowSeconds);
        truth = drive;
        chassis = drive.chassis();
        errors = newErrors;
    }

    synchronized void loseGrip(double nowSeconds, Cue.Wheel which, double seconds) {
        poseAt(nowSeconds);
        if (which != Cue.Wheel.RIGHT) {
            left.gripSeconds = Math.max(left.gripSeconds, nowSeconds + seconds);
        }
        if (which != Cue.Wheel.LEFT) {
            right.gripSeconds = Math.max(right.gripSeconds, nowSeconds + seconds);
        }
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
        double trackMetres = chassis.trackMetres() * (1 + truth.trackErrorShare() * trackDraw);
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
            until = left.nextChange(time, right.nextChange(time, until));
            Motion made = Motion.ofWheels(left.roll(time, until - time), right.roll(time, until - time), trackMetres);
            double scrubbed = Math.min(made.pathMetres().norm(), errors.scrubMetres() * Math.abs(made.turnRadians()));
            pose = pose.advanced(
                    made.pathMetres().plusScaled(-scrubbed, made.pathMetres().unit()), made.turnRadians());
            time = until;
        }
        return pose;
    }

    private final class Wheel {
        private final double strengthDraw = random.nextDouble(-1, 1);
        private final double slipDraw = random.nextDouble(-1, 1);
        private final double diameterDraw = random.nextGaussian();

        /** Until this time it spins, and covers no ground. */
        private double gripSeconds;

        private double duty;
        private double slip;
        private double speed;
        private double uncountedMetres;

        double nextChange(double fromSeconds, double latestSeconds) {
            return fromSeconds < gripSeconds ? Math.min(gripSeconds, latestSeconds) : latestSeconds;
        }

        boolean isStill() {
            return duty == 0 && Math.abs(speed) < 1e-6;
        }

        /** The ground covered, exactly: at the limit of acceleration while the motor asks for more, then by its first-order lag. */
        double roll(double fromSeconds, double seconds) {
            double strength = 1 + chassis.mismatchShare() * strengthDraw;
            double fullDutySpeed = chassis.fullDutySpeed() * (1 + truth.speedSpreadShare() * speedDraw);
            double asked = Math.max(-1, Math.min(1, duty)) * strength * fullDutySpeed;
            double target = Math.max(-truth.speedLimit(), Math.min(truth.speedLimit(), asked));
            double limitedSeconds =
                    Math.min(seconds, Math.abs(target - speed) / truth.accelerationLimit() - chassis.lagSeconds());
            double rimMetres = limitedSeconds > 0
                    ? ramp(limitedSeconds, target) + lag(seconds - limitedSeconds, target)
                    : lag(seconds, target);
            uncountedMetres += rimMetres;
            double scale = 1 + errors.slipShare() * slipDraw + truth.wheelErrorShare() * diameterDraw;
            return fromSeconds < gripSeconds ? 0 : rimMetres * (scale + slip);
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
