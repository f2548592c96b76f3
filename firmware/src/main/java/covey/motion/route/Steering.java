package covey.motion.route;

import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.motion.base.Stopping;
import covey.motion.base.Twist;

/** Turns a wanted direction into a twist. A robot drives only forwards, where its camera looks. */
public final class Steering {
    /** Facing further than this from its way, it turns on the spot. */
    static final double DRIVING_RADIANS = 1;

    /** Raise it for sharper turns; lower it if the heading overshoots. */
    private static final double TURN_GAIN_PER_SECOND = 5;

    private static final double FASTEST_TURN = 3;

    private Steering() {}

    public static Twist follow(Vector velocity, Rotation heading, Stopping base) {
        double offRadians = Rotation.toward(velocity).minus(heading).radians();
        double share = offRadians / DRIVING_RADIANS;
        return new Twist(velocity.norm() * Math.max(0, 1 - share * share), turnRate(offRadians, base));
    }

    /** In rad/s, and no faster than the base can stop turning within that angle. A higher gain than half of the lag's inverse would ring. */
    public static double turnRate(double offRadians, Stopping base) {
        double gain = Math.min(TURN_GAIN_PER_SECOND, 0.5 / base.lagSeconds());
        double stoppable = Math.sqrt(2 * base.deceleration() / base.trackMetres() * Math.abs(offRadians));
        return Math.copySign(Math.min(Math.min(FASTEST_TURN, stoppable), gain * Math.abs(offRadians)), offRadians);
    }
}
