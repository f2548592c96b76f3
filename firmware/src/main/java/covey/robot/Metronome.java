package covey.robot;

/** Says when a periodic job is due. Beats that were missed are skipped, not made up. */
final class Metronome {
    private final double periodSeconds;
    private double nextSeconds = Double.NEGATIVE_INFINITY;

    Metronome(double periodSeconds) {
        this.periodSeconds = periodSeconds;
    }

    boolean beats(double nowSeconds) {
        // Beats of different periods that should coincide differ by rounding.
        if (nowSeconds < nextSeconds - 1e-9) {
            return false;
        }
        nextSeconds =
                nextSeconds + periodSeconds > nowSeconds ? nextSeconds + periodSeconds : nowSeconds + periodSeconds;
        return true;
    }

    double nextSeconds() {
        return nextSeconds;
    }
}
