package covey.motion.base;

import covey.device.DriveCommand;
import covey.fleet.Chassis;
import covey.geometry.Pose;

/** A base that closes its own speed loops, and so takes the twist itself. */
final class TwistBase implements Base {
    /** A base that makes less than this share of its speed is held back. Below the least speed, in m/s, odometry is too coarse to tell. */
    private static final double HELD_SHARE = 0.3;

    private static final double LEAST_SPEED = 0.05;

    private final Stopping stopping;
    private final Limits limits;
    private final Speedometer speedometer;
    private Twist commanded = Twist.STILL;

    /** What the wheels should have by now, if the base is as it is declared. */
    private double leftSpeed;

    private double rightSpeed;

    TwistBase(Chassis chassis, double periodSeconds) {
        stopping = Stopping.of(chassis);
        limits = new Limits(chassis, periodSeconds);
        speedometer = new Speedometer(periodSeconds);
    }

    @Override
    public Stopping stopping() {
        return stopping;
    }

    @Override
    public Twist measure(Pose reckoned, double nowSeconds) {
        double seconds = speedometer.update(reckoned, nowSeconds);
        leftSpeed = stopping.speedAfter(seconds, leftSpeed, commanded.leftSpeed(stopping.trackMetres()));
        rightSpeed = stopping.speedAfter(seconds, rightSpeed, commanded.rightSpeed(stopping.trackMetres()));
        return speedometer.twist();
    }

    @Override
    public Twist reachable(Twist wanted) {
        return limits.reachable(wanted, leftSpeed, rightSpeed);
    }

    @Override
    public DriveCommand follow(Twist twist) {
        commanded = twist;
        return twist.isStill() ? DriveCommand.HALT : new DriveCommand.Velocity(twist.speed(), twist.turnRate());
    }

    @Override
    public int load() {
        double expected = (leftSpeed + rightSpeed) / 2;
        return Math.abs(expected) > LEAST_SPEED && speedometer.twist().speed() / expected < HELD_SHARE
                ? (int) Math.signum(expected)
                : 0;
    }
}
