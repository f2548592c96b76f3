package covey.robot;

/** Says when a periodic job is due. Periods that were missed are skipped, not made up. */
final class PeriodicTimer {
    /** Timers of different periods that should coincide differ by rounding. */
    private static final double ROUNDING_SECONDS = 1e-9;

    private final double periodSeconds;
    private final boolean onMultiples;
    private double nextSeconds = Double.NEGATIVE_INFINITY;

    /** Its periods count from the first time that it is asked. */
    PeriodicTimer(double periodSeconds) {
        this(periodSeconds, false);
    }

    /** Timers on the multiples of their periods keep in step with each other, whenever they began. */
    PeriodicTimer(double periodSeconds, boolean onMultiples) {
        this.periodSeconds = periodSeconds;
        this.onMultiples = onMultiples;
    }

    /** True once in each period. */
    boolean isDue(double nowSeconds) {
        if (!hasElapsed(nowSeconds)) {
            return false;
        }
        if (onMultiples) {
            nextSeconds = (Math.floor((nowSeconds + 2 * ROUNDING_SECONDS) / periodSeconds) + 1) * periodSeconds;
        } else {
            nextSeconds = (nextSeconds + periodSeconds > nowSeconds ? nextSeconds : nowSeconds) + periodSeconds;
        }
        return true;
    }

    /** The same question, without beginning the next period. */
    boolean hasElapsed(double nowSeconds) {
        return nowSeconds >= nextSeconds - ROUNDING_SECONDS;
    }

    double nextSeconds() {
        return nextSeconds;
    }
}
