package covey.geometry;

import java.util.stream.IntStream;

/**
 * Sine, cosine and arctangent to 1e-15, by Taylor series in plain arithmetic. {@code Math}'s last bits differ between processors, and
 * {@code StrictMath}'s are slow native calls on Java 17.
 */
final class Trigonometry {
    /** π/2 in two parts. The first has 33 bits, so its product with a count of up to 2²⁰ quarter turns is exact. */
    private static final double QUARTER_TURN = 1.5707963267341256;

    private static final double QUARTER_TURN_REST = 6.077100506506192e-11;
    private static final double MOST_RADIANS = 1e6;

    private static final int STEPS = 16;
    private static final double[] ARCTANGENTS = IntStream.rangeClosed(0, STEPS)
            .mapToDouble(step -> StrictMath.atan((double) step / STEPS))
            .toArray();

    // Coefficients of the powers of x², after the first term. The next term of each is below 1e-17.
    private static final double[] SINE = {
        -1 / 6.0,
        1 / 120.0,
        -1 / 5040.0,
        1 / 362880.0,
        -1 / 39916800.0,
        1 / 6227020800.0,
        -1 / 1307674368000.0,
        1 / 355687428096000.0
    };
    private static final double[] COSINE = {
        -1 / 2.0,
        1 / 24.0,
        -1 / 720.0,
        1 / 40320.0,
        -1 / 3628800.0,
        1 / 479001600.0,
        -1 / 87178291200.0,
        1 / 20922789888000.0
    };
    private static final double[] ARCTANGENT = {-1 / 3.0, 1 / 5.0, -1 / 7.0, 1 / 9.0};

    private Trigonometry() {}

    static Rotation rotation(double radians) {
        if (!(Math.abs(radians) < MOST_RADIANS)) {
            return new Rotation(StrictMath.cos(radians), StrictMath.sin(radians));
        }
        double quarters = Math.rint(radians * (2 / Math.PI));
        double x = radians - quarters * QUARTER_TURN - quarters * QUARTER_TURN_REST;
        double cos = 1 + series(COSINE, x * x);
        double sin = x + x * series(SINE, x * x);
        int quadrant = (int) quarters & 3;
        double sign = quadrant < 2 ? 1 : -1;
        return new Rotation(sign * (quadrant % 2 == 0 ? cos : -sin), sign * (quadrant % 2 == 0 ? sin : cos));
    }

    static double atan2(double y, double x) {
        boolean steep = Math.abs(y) > Math.abs(x);
        double slope = Math.abs(steep ? x / y : y / x);
        if (Double.isNaN(slope)) {
            return StrictMath.atan2(y, x);
        }
        // atan a = atan b + atan((a - b) / (1 + a b)), with b the nearest in the table.
        int step = (int) (slope * STEPS + 0.5);
        double nearest = (double) step / STEPS;
        double rest = (slope - nearest) / (1 + slope * nearest);
        double acute = ARCTANGENTS[step] + (rest + rest * series(ARCTANGENT, rest * rest));
        double fromAxis = steep ? Math.PI / 2 - acute : acute;
        return Math.copySign(x < 0 ? Math.PI - fromAxis : fromAxis, y);
    }

    /** c₀ z + c₁ z² + …, two terms at a time, so that the processor need not wait for each. */
    private static double series(double[] coefficients, double z) {
        double sum = 0;
        for (int index = coefficients.length - 2; index >= 0; index -= 2) {
            sum = sum * (z * z) + (coefficients[index] + coefficients[index + 1] * z);
        }
        return sum * z;
    }
}
