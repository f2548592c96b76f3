package covey.firmware;

import covey.message.Orders;
import org.jspecify.annotations.Nullable;

/** Decides when a board should power off, so that its card is not left to lose power in the middle of a write. */
final class PowerSwitch {
    /** Of {@code min_volts}, at which the motors have already stopped. */
    private static final double FLAT_SHARE = 0.95;

    /** A lower reading means that the battery is switched off, and that the board has another supply. */
    private static final double DISCONNECTED_SHARE = 0.5;

    private static final double FLAT_SECONDS = 10;

    private final boolean works;
    private final String boot;
    private final double minVolts;

    /** Infinite until the battery has been seen charged, since a bench supply can leak into a battery's terminals. */
    private double notFlatSeconds = Double.POSITIVE_INFINITY;

    private volatile @Nullable String offCause;

    PowerSwitch(boolean works, String boot, double minVolts) {
        this.works = works;
        this.boot = boot;
        this.minVolts = minVolts;
    }

    /** Orders name the boot, so that the broker's retained copy cannot switch off the next one. */
    void hear(Orders orders) {
        if (works
                && orders.stopsTheFleet()
                && orders.shutdown() != null
                && orders.shutdown().contains(boot)) {
            offCause = "the station has ordered it";
        }
    }

    void watch(double volts, double nowSeconds) {
        if (volts >= FLAT_SHARE * minVolts) {
            notFlatSeconds = nowSeconds;
        } else if (volts < DISCONNECTED_SHARE * minVolts) {
            notFlatSeconds = Double.POSITIVE_INFINITY;
        } else if (works && nowSeconds >= notFlatSeconds + FLAT_SECONDS) {
            offCause = "its battery is nearly flat";
        }
    }

    /** Null while the board should stay on. Any thread may ask. */
    @Nullable
    String offCause() {
        return offCause;
    }
}
