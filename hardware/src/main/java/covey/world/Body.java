package covey.world;

import covey.device.Battery;
import covey.device.Drive;
import covey.device.Odometer;
import covey.fleet.ScriptStep;
import covey.fleet.Sensing;
import covey.fleet.WorldSpec;
import covey.geometry.Pose;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A robot as it really is. Bodies are shared between threads, so they guard themselves. */
abstract class Body implements Drive, Odometer {
    private static final double JOSTLE_SECONDS = 0.4;
    private static final double JOSTLE_RADIANS = 0.35;

    private Pose pose;
    private double timeSeconds;
    private double turnedRadians;
    private double turnRate;
    private double jostledSeconds = Double.NEGATIVE_INFINITY;

    Body(Pose start) {
        pose = start;
    }

    /** The pose once the body has moved on to this time. Time never runs back. */
    final synchronized Pose poseAt(double nowSeconds) {
        if (nowSeconds > timeSeconds) {
            Pose next = integrate(pose, timeSeconds, nowSeconds);
            turnRate = moveTo(next) / (nowSeconds - timeSeconds);
            timeSeconds = nowSeconds;
        }
        return pose;
    }

    /** Puts it somewhere, unknown to its odometer. */
    final synchronized void place(double nowSeconds, UnaryOperator<Pose> where) {
        moveTo(where.apply(poseAt(nowSeconds)));
        placed(pose);
    }

    /** For a body whose physics must know that it has been put down. */
    void placed(Pose where) {}

    /** From now, for this long, these wheels turn and do not grip. */
    void loseGrip(double nowSeconds, ScriptStep.Wheel which, double seconds) {}

    /** Null for a body that does not model its supply. */
    @Nullable
    Battery battery() {
        return null;
    }

    private double moveTo(Pose next) {
        double radians = next.heading().equals(pose.heading())
                ? 0
                : next.heading().minus(pose.heading()).radians();
        turnedRadians += radians;
        pose = next;
        return radians;
    }

    /** All that it has turned, without wrapping. */
    final synchronized double turnedRadians() {
        return turnedRadians;
    }

    /** In rad/s, since it was last asked where it is. */
    final synchronized double turnRate() {
        return turnRate;
    }

    final synchronized void jostle(double nowSeconds) {
        jostledSeconds = nowSeconds;
    }

    /** No hand keeps a robot straight while carrying it: it swings out by about 20°, and back. */
    final synchronized double jostleRadians(double nowSeconds) {
        double share = (nowSeconds - jostledSeconds) / JOSTLE_SECONDS;
        return share >= 0 && share < 1 ? JOSTLE_RADIANS * Math.sin(Math.PI * share) : 0;
    }

    /** From this time on, it is made like this. */
    abstract void change(double nowSeconds, WorldSpec.Drive drive, Sensing.Odometry errors);

    abstract Pose integrate(Pose from, double fromSeconds, double toSeconds);
}
