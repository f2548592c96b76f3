package covey.geometry;

/** Arithmetic on single numbers. */
public final class Scalars {
    /** Anything larger is a slip, and would overflow once squared a few times. */
    public static final double LARGEST = 1e12;

    private static final double[] POWERS_OF_TEN = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9};

    private Scalars() {}

    public static double square(double value) {
        return value * value;
    }

    /** To at most nine decimals, so that it is short as text. */
    public static double rounded(double value, int decimals) {
        return Math.rint(value * POWERS_OF_TEN[decimals]) / POWERS_OF_TEN[decimals] + 0.0;
    }
}
