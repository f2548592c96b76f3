package covey.robot;

import static java.util.Objects.requireNonNullElse;

import covey.fleet.SafetyLimits;
import org.jspecify.annotations.Nullable;

/** Tells a flat battery from one that sags for a moment, as it does whenever the motors start. */
final class BatteryWatch {
    private static final double LOW_SECONDS = 0.5;

    private final double minVolts;
    private @Nullable Double volts;
    private double goodSeconds;

    BatteryWatch(SafetyLimits limits) {
        minVolts = limits.minVolts();
    }

    void take(@Nullable Double reading, double nowSeconds) {
        goodSeconds = volts == null || requireNonNullElse(reading, volts) >= minVolts ? nowSeconds : goodSeconds;
        volts = reading == null ? volts : reading;
    }

    @Nullable
    String failure(double nowSeconds) {
        return volts != null && volts < minVolts && nowSeconds - goodSeconds >= LOW_SECONDS
                ? "the battery is low"
                : null;
    }

    @Nullable
    Double volts() {
        return volts;
    }
}
