package covey.robot;

import covey.device.Readings;
import covey.fleet.Rules;
import covey.fleet.Sensing;
import covey.geometry.Scalars;
import org.jspecify.annotations.Nullable;

/** Notices which of a planar robot's sensors are silent. */
final class SensorWatch {
    /** The encoders have then missed a few periods. */
    private static final double STALE_ODOMETRY_SECONDS = 0.18;

    /** A person walks a long way in this time, so a longer {@code stale_s} does not apply. */
    private static final double STALE_SCAN_SECONDS = 0.5;

    private final Rules rules;

    private boolean begun;
    private double movedSeconds;
    private double headingSeconds;
    private double frameSeconds;
    private double scanSeconds;
    private long frames;
    private double frameGapSeconds;
    private @Nullable String trouble;

    SensorWatch(Rules rules) {
        this.rules = rules;
    }

    void take(Readings readings, double nowSeconds) {
        trouble = readings.trouble();
        movedSeconds = begun && readings.motion() == null ? movedSeconds : nowSeconds;
        headingSeconds = begun && readings.heading() == null ? headingSeconds : nowSeconds;
        boolean framed = (rules.sensing().sightsByLidar() ? readings.scan() : readings.frame()) != null;
        if (begun && framed) {
            frameGapSeconds += Math.max(0.1, 1.0 / ++frames) * (nowSeconds - frameSeconds - frameGapSeconds);
        }
        frameSeconds = begun && !framed ? frameSeconds : nowSeconds;
        scanSeconds = begun && readings.scan() == null ? scanSeconds : nowSeconds;
        begun = true;
    }

    boolean isOdometryStale(double nowSeconds) {
        return nowSeconds - movedSeconds > STALE_ODOMETRY_SECONDS;
    }

    /** Over the last ten frames or so. */
    @Nullable
    Double framesPerSecond() {
        return frameGapSeconds > 0 ? Scalars.rounded(1 / frameGapSeconds, 1) : null;
    }

    /** Anything wrong with a device, whether or not the robot can drive without it. */
    @Nullable
    String anyFault(double nowSeconds) {
        return trouble == null ? silence(nowSeconds) : trouble;
    }

    /** Why the robot may not drive. */
    @Nullable
    String fault(double nowSeconds) {
        return silence(nowSeconds) == null ? null : anyFault(nowSeconds);
    }

    private @Nullable String silence(double nowSeconds) {
        double oldest = nowSeconds - rules.safety().staleSeconds();
        if (movedSeconds < oldest) {
            return "the wheel encoders are silent";
        }
        if (headingSeconds < oldest && rules.sensing().hasHeadingSensor()) {
            return "the heading sensor is silent";
        }
        Sensing.Scan lidar = rules.sensing().scan();
        if (lidar != null && scanSeconds + 1 / lidar.rateHz() < Math.max(oldest, nowSeconds - STALE_SCAN_SECONDS)) {
            return "the lidar is silent";
        }
        double rateHz = rules.sensing().sight().rateHz();
        return rateHz > 0 && frameSeconds + 1 / rateHz < oldest ? "the sighting sensor is silent" : null;
    }
}
