package covey.world;

import covey.device.DriveCommand;
import covey.device.Motion;
import covey.fleet.Chassis;
import covey.fleet.ScriptStep;
import covey.fleet.Sensing;
import covey.fleet.WorldSpec;
import covey.geometry.Pose;
import java.util.random.RandomGenerator;

/**
 * A differential drive with inertia, whose motors lag, differ and have a deadband, whose wheels slip, and whose base stops
 * them when commands cease. Against something solid its wheels stall, or spin if they are driven hard enough.
 */
final class WheeledBody extends Body {
    private static final double SLIP_PERIOD_SECONDS = 0.1;

    /** The share of full duty at which a Romi's motors overcome its tyres' grip. */
    private static final double GRIP_DUTY = 0.29;

    private final Chassis told;
    private final FastPhysics.Hull hull;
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
    private boolean blocked;

    /** Whether speed loops of its own make each wheel turn as it is asked to. */
    private boolean regulated;
    /** Positive if it was going forwards. */
    private double blockedWay;

    WheeledBody(
            Pose start,
            Chassis told,
            WorldSpec.Drive truth,
            Sensing.Odometry errors,
            FastPhysics.Hull hull,
            RandomGenerator random) {
        super(start);
        this.hull = hull;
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

    @Override
    void placed(Pose where) {
        hull.put(where.position());
        blocked = false;
    }

    @Override
    synchronized void loseGrip(double nowSeconds, ScriptStep.Wheel which, double seconds) {
        poseAt(nowSeconds);
        if (which != ScriptStep.Wheel.RIGHT) {
            left.gripSeconds = Math.max(left.gripSeconds, nowSeconds + seconds);
        }
        if (which != ScriptStep.Wheel.LEFT) {
            right.gripSeconds = Math.max(right.gripSeconds, nowSeconds + seconds);
        }
    }

    @Override
    public synchronized void command(double nowSeconds, DriveCommand command) {
        poseAt(nowSeconds);
        commandExpirySeconds = nowSeconds + chassis.timeoutSeconds();
        regulated = command instanceof DriveCommand.Velocity;
        DriveCommand.Wheels wheels = command instanceof DriveCommand.Velocity velocity
                ? WheelSpeeds.shares(velocity, told.trackMetres(), chassis)
                : DriveCommand.wheelsOf(command);
        left.duty = wheels.leftDuty();
        right.duty = wheels.rightDuty();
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
            double forwards = (left.target() + right.target()) / 2;
            double gripSpeed = GRIP_DUTY * chassis.fullDutySpeed();
            // What is left to stalled wheels is too little to count, and keeps them pressed against the thing.
            double load = blocked && forwards * blockedWay > 0
                    ? 0.999 * Math.max(-gripSpeed, Math.min(gripSpeed, forwards))
                    : 0;
            Motion made = Motion.ofWheels(
                    left.roll(time, until - time, load), right.roll(time, until - time, load), trackMetres);
            double scrubbed = Math.min(made.pathMetres().norm(), errors.scrubMetres() * Math.abs(made.turnRadians()));
            Pose next = pose.advanced(
                    made.pathMetres().plusScaled(-scrubbed, made.pathMetres().unit()), made.turnRadians());
            blockedWay = made.pathMetres().x();
            blocked = !hull.moveTo(next.position(), forwards * made.pathMetres().x() > 0, until);
            pose = blocked ? new Pose(pose.position(), next.heading()) : next;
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

        /** The speed that it would settle at with no load. */
        double target() {
            if (regulated) {
                return Math.copySign(
                        Math.min(truth.speedLimit(), Math.min(1, Math.abs(duty)) * chassis.fullDutySpeed()), duty);
            }
            double strength = 1 + chassis.mismatchShare() * strengthDraw;
            double fullDutySpeed = chassis.fullDutySpeed() * (1 + truth.speedSpreadShare() * speedDraw);
            double share =
                    Math.max(0, Math.min(1, Math.abs(duty)) - truth.deadbandShare()) / (1 - truth.deadbandShare());
            return Math.copySign(Math.min(truth.speedLimit(), share * strength * fullDutySpeed), duty);
        }

        /** The ground covered, exactly: at the limit of acceleration while the motor asks for more, then by its first-order lag. */
        double roll(double fromSeconds, double seconds, double loadSpeed) {
            double target = target() - loadSpeed;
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
