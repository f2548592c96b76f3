package covey.estimation;

import covey.device.Motion;
import covey.device.Readings;
import covey.fleet.Sensing;
import covey.geometry.Rotation;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Compares a heading sensor with the wheels. A gyro measures turns better, so its word is taken, less the drift that it shows while the
 * wheels stand. A turn that the wheels cannot account for means that the robot has been handled, or that a wheel has slipped.
 */
public final class HeadingCheck {
    /** The wheels must stand this long to show the drift once. */
    public static final double STANDING_SECONDS = 0.2;

    /** A sensor that has been silent this long may count from another zero. It is less than the gap that a driver bridges. */
    private static final double GAP_SECONDS = 0.14;

    /** A slow turn shows over the first. A jostle shows over the second, even while the robot is itself turning. */
    private static final double[] MEMORY_SECONDS = {0.5, 0.12};

    private static final double HANDLED_RADIANS = 0.08;
    private static final double LEAST_WHEEL_ERROR_RADIANS = 0.02;

    /** For an error in the track, slip, and a gyro that reports a little later than the encoders. */
    private static final double WHEEL_ERROR_SHARE = 0.35;

    /** For wheels of unequal size, which make a straight path a curve. */
    private static final double RADIANS_PER_METRE = 1.5;

    /** The drift is the median of this many standstills, so that a nudge by hand is not taken for it. */
    private static final int STANDSTILLS = 11;

    /** In rad/s: two of a gyro's hundredths of a degree in one standstill. */
    private static final double LEAST_DRIFT = Math.toRadians(0.02) / STANDING_SECONDS;

    /** Wheels that creep give no count for a while. After this long without one, they turn a Romi by less than the least drift. */
    private static final double CREEP_SECONDS = 1.2;

    private final Sensing.Heading sensor;
    private final double[] unexplainedRadians = new double[MEMORY_SECONDS.length];
    private final double[] allowedRadians = new double[MEMORY_SECONDS.length];
    private final Deque<Double> standingRates = new ArrayDeque<>();
    private @Nullable Rotation last;
    private double lastSeconds;
    private double heardSeconds;
    private double countedSeconds = Double.NEGATIVE_INFINITY;
    private boolean afterGap;
    private double wheelRadians;
    private double turnedRadians;
    private double drivenMetres;
    private double stoodRadians;
    private double stoodSeconds;
    private double drift;
    private boolean handled;

    public HeadingCheck(Sensing.Heading sensor) {
        this.sensor = sensor;
    }

    /** Takes every step's readings, and gives the best account of the motion in them. */
    public @Nullable Motion take(Readings readings, double nowSeconds) {
        Motion wheels = readings.motion();
        Rotation reading = readings.heading();
        afterGap |= nowSeconds - heardSeconds > GAP_SECONDS;
        heardSeconds = reading == null ? heardSeconds : nowSeconds;
        handled = Objects.equals(readings.tilted(), true);
        if (wheels != null) {
            wheelRadians += wheels.turnRadians();
            turnedRadians += Math.abs(wheels.turnRadians());
            drivenMetres += wheels.pathMetres().norm();
        }
        if (wheels == null || reading == null) {
            return wheels;
        }
        double missedRadians = compare(reading, nowSeconds);
        return sensor.source() == Sensing.HeadingSource.GYRO
                ? new Motion(wheels.pathMetres(), wheels.turnRadians() + missedRadians, wheels.stdMetres())
                : wheels;
    }

    /** The turn that the wheels have missed since the last reading. After a gap, that counts only if they roughly bear the sensor out. */
    private double compare(Rotation reading, double nowSeconds) {
        double seconds = nowSeconds - lastSeconds;
        double errorRadians = WHEEL_ERROR_SHARE * turnedRadians + RADIANS_PER_METRE * drivenMetres;
        double raw = last == null
                ? 0
                : reading.minus(last).minus(Rotation.ofRadians(wheelRadians)).radians();
        double missed = raw - drift * seconds;
        if (last == null || (afterGap && Math.abs(missed) > LEAST_WHEEL_ERROR_RADIANS + errorRadians)) {
            missed = 0;
        } else if (sensor.source() == Sensing.HeadingSource.GYRO) {
            countedSeconds = turnedRadians + drivenMetres == 0 ? countedSeconds : nowSeconds;
            watchDrift(raw, nowSeconds > countedSeconds + CREEP_SECONDS ? seconds : Double.NaN);
        }
        double noiseRadians = sensor.source() == Sensing.HeadingSource.COMPASS ? sensor.noiseRadians() : 0;
        for (int index = 0; index < MEMORY_SECONDS.length; index++) {
            double kept = Math.max(0, 1 - seconds / MEMORY_SECONDS[index]);
            unexplainedRadians[index] = kept * unexplainedRadians[index] + missed;
            allowedRadians[index] = kept * allowedRadians[index] + errorRadians;
            handled |= Math.abs(unexplainedRadians[index]) > HANDLED_RADIANS + 7 * noiseRadians + allowedRadians[index];
        }
        last = reading;
        lastSeconds = nowSeconds;
        afterGap = false;
        wheelRadians = 0;
        turnedRadians = 0;
        drivenMetres = 0;
        return missed;
    }

    /** The time is NaN if the wheels have lately moved. A drift within what the robot was told is left to the estimator. */
    private void watchDrift(double radians, double seconds) {
        stoodRadians += radians;
        stoodSeconds += seconds;
        // Half a control period short is near enough.
        if (stoodSeconds > 0.85 * STANDING_SECONDS && Math.abs(stoodRadians) < HANDLED_RADIANS / 2) {
            standingRates.add(stoodRadians / stoodSeconds);
            if (standingRates.size() > STANDSTILLS) {
                standingRates.remove();
            }
            double median = standingRates.stream()
                    .sorted(Comparator.comparingDouble(Math::abs))
                    .toList()
                    .get((standingRates.size() - 1) / 2);
            drift = Math.abs(median) > LEAST_DRIFT + 3 * sensor.driftRadiansPerSecond() ? median : 0;
        }
        if (!(stoodSeconds <= 0.85 * STANDING_SECONDS)) {
            stoodRadians = 0;
            stoodSeconds = 0;
        }
    }

    /** The robot is pushing against something, which turns it without its wheels. That is no handling. */
    public void notePush() {
        Arrays.fill(unexplainedRadians, 0);
    }

    /** In the latest readings. */
    public boolean feltHandling() {
        return handled;
    }

    /** In rad/s; 0 unless it is more than the robot was told. */
    public double drift() {
        return drift;
    }
}
