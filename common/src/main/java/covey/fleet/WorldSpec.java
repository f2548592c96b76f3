package covey.fleet;

import com.fasterxml.jackson.annotation.JsonValue;
import covey.geometry.Vector;
import covey.room.Walker;
import java.util.List;
import java.util.Map;

/** What is true in simulation, which no robot is told. Errors are standard deviations. */
public interface WorldSpec {
    /**
     * One robot's drive.
     *
     * @param speedSpreadShare its speed at full duty is anywhere within this share of the chassis's
     * @param accelerationLimit the fastest that a wheel gains or loses speed, in m/s²; infinite if only its motor's lag limits it
     * @param speedLimit the fastest that a wheel runs, in m/s; infinite if only its motor's power limits it
     * @param deadbandShare the share of full duty below which a wheel does not turn
     */
    record Drive(
            Chassis chassis,
            double wheelErrorShare,
            double trackErrorShare,
            double speedSpreadShare,
            double gyroScaleShare,
            double accelerationLimit,
            double speedLimit,
            double deadbandShare) {
        public Drive(
                Chassis chassis,
                double wheelErrorShare,
                double trackErrorShare,
                double speedSpreadShare,
                double gyroScaleShare) {
            this(
                    chassis,
                    wheelErrorShare,
                    trackErrorShare,
                    speedSpreadShare,
                    gyroScaleShare,
                    Double.POSITIVE_INFINITY,
                    Double.POSITIVE_INFINITY,
                    0);
        }
    }

    /** The misses are the share of near tags that are not read. With none, a tag within reach is always read. */
    record Camera(double misses, double phantomsPerMinute) {}

    /** Without a limit, the frames a second are infinite. */
    record Radio(
            double stallsPerMinute, double shortestStallSeconds, double longestStallSeconds, double framesPerSecond) {
        /** On each hop: the message, and half of a TCP acknowledgement. */
        public static final double FRAMES_PER_MESSAGE = 1.5;
    }

    @JsonValue
    WorldPreset preset();

    WorldSpec with(WorldPreset other);

    /** The world once a step of the script has changed it. What the step leaves out stays as it is. */
    WorldSpec after(ScriptStep.ChangeWorld change);

    Sensing sensingOf(RobotSpec robot);

    Drive driveOf(RobotSpec robot);

    Camera camera();

    Radio radio();

    /** The true places that are given. */
    Map<String, Vector> landmarks();

    /** How far the other landmarks are from their {@code at}, along each axis. */
    double landmarkErrorMetres();

    /** Those that the robots are not told of. */
    List<Walker> obstacles();
}
