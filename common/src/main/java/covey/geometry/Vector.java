package covey.geometry;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An immutable column vector of any dimension. */
public final class Vector {
    // A planar vector is x and y, without an array. An operation makes its result in one place for both kinds, since
    // the compiler can then often keep a planar one in registers.
    private final double x;
    private final double y;
    private final double @Nullable [] values;

    private Vector(double x, double y, double @Nullable [] values) {
        this.x = x;
        this.y = y;
        this.values = values;
    }

    Vector(double x, double y) {
        this(x, y, null);
    }

    /** Takes over the array. */
    Vector(double[] values) {
        this(
                values.length == 2 ? values[0] : 0,
                values.length == 2 ? values[1] : 0,
                values.length == 2 ? null : values);
    }

    public static Vector of(double... values) {
        boolean planar = values.length == 2;
        return new Vector(planar ? values[0] : 0, planar ? values[1] : 0, planar ? null : values.clone());
    }

    public static Vector zero(int dimension) {
        return new Vector(0, 0, dimension == 2 ? null : new double[dimension]);
    }

    public static Vector axis(int dimension, int index) {
        double[] values = new double[dimension];
        values[index] = 1;
        return new Vector(values);
    }

    /** Independent standard normal components. */
    public static Vector gaussian(int dimension, RandomGenerator random) {
        double[] values = new double[dimension];
        Arrays.setAll(values, i -> random.nextGaussian());
        return new Vector(values);
    }

    public static Vector mean(List<Vector> vectors) {
        return vectors.stream().reduce(Vector::plus).orElseThrow().times(1.0 / vectors.size());
    }

    public int dimension() {
        return values == null ? 2 : values.length;
    }

    public double get(int index) {
        return values != null ? values[index] : index == 0 ? x : index == 1 ? y : toArray()[index];
    }

    public double x() {
        return values == null ? x : values[0];
    }

    public double y() {
        return values == null ? y : values[1];
    }

    public Vector plus(Vector other) {
        return plusScaled(1, other);
    }

    public Vector minus(Vector other) {
        return plusScaled(-1, other);
    }

    public Vector plusScaled(double factor, Vector other) {
        double[] sum = isPlanarLike(other) ? null : sumOfArrays(factor, other);
        return new Vector(x + factor * other.x, y + factor * other.y, sum);
    }

    private double[] sumOfArrays(double factor, Vector other) {
        double[] added = arrayOf(other);
        double[] sum = toArray();
        for (int i = 0; i < sum.length; i++) {
            sum[i] += factor * added[i];
        }
        return sum;
    }

    public Vector times(double factor) {
        double[] product = values == null ? null : scaled(values, factor);
        return new Vector(factor * x, factor * y, product);
    }

    static double[] scaled(double[] values, double factor) {
        double[] product = new double[values.length];
        for (int i = 0; i < product.length; i++) {
            product[i] = factor * values[i];
        }
        return product;
    }

    public double dot(Vector other) {
        // Beginning at 0 keeps a sum from being -0.
        return isPlanarLike(other) ? 0.0 + x * other.x + y * other.y : dot(array(), 0, arrayOf(other), 0, dimension());
    }

    /** Of two stretches of arrays. */
    static double dot(double[] one, int oneFrom, double[] other, int otherFrom, int length) {
        double sum = 0;
        for (int i = 0; i < length; i++) {
            sum += one[oneFrom + i] * other[otherFrom + i];
        }
        return sum;
    }

    public double norm() {
        return Math.sqrt(values == null ? x * x + y * y : dot(values, 0, values, 0, values.length));
    }

    public double distanceTo(Vector other) {
        return isPlanarLike(other)
                ? Math.sqrt((x - other.x) * (x - other.x) + (y - other.y) * (y - other.y))
                : minus(other).norm();
    }

    /** The same direction with length 1. The zero vector, which has none, gives the first axis. */
    public Vector unit() {
        double length = norm();
        if (values != null) {
            return length == 0 ? axis(values.length, 0) : times(1 / length);
        }
        return new Vector(length == 0 ? 1 : 1 / length * x, length == 0 ? 0 : 1 / length * y);
    }

    /** This planar vector turned a quarter counter-clockwise. */
    public Vector left() {
        return new Vector(-y(), x());
    }

    /** With other first two coordinates. */
    Vector withPlanar(double newX, double newY) {
        double[] changed = values == null ? null : values.clone();
        if (changed != null) {
            changed[0] = newX;
            changed[1] = newY;
        }
        return new Vector(newX, newY, changed);
    }

    /** Cut, or padded with zeros, to the given dimension. */
    public Vector resized(int dimension) {
        return dimension == dimension() ? this : new Vector(Arrays.copyOf(array(), dimension));
    }

    public Vector slice(int from, int length) {
        return new Vector(Arrays.copyOfRange(array(), from, from + length));
    }

    public Vector rounded(int decimals) {
        if (values == null) {
            return new Vector(Scalars.rounded(x, decimals), Scalars.rounded(y, decimals));
        }
        double[] shorter = new double[values.length];
        for (int i = 0; i < shorter.length; i++) {
            shorter[i] = Scalars.rounded(values[i], decimals);
        }
        return new Vector(shorter);
    }

    public boolean isFinite() {
        for (int i = 0; i < dimension(); i++) {
            if (!Double.isFinite(get(i))) {
                return false;
            }
        }
        return true;
    }

    public double[] toArray() {
        return values == null ? new double[] {x, y} : values.clone();
    }

    /** Not to be written to. */
    double[] array() {
        return values == null ? toArray() : values;
    }

    private boolean isPlanarLike(Vector other) {
        return values == null && other.values == null;
    }

    private double[] arrayOf(Vector other) {
        if (other.dimension() != dimension()) {
            throw new IllegalArgumentException("dimensions differ: " + dimension() + " and " + other.dimension());
        }
        return other.array();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Vector vector
                && (isPlanarLike(vector)
                        ? Double.compare(x, vector.x) == 0 && Double.compare(y, vector.y) == 0
                        : Arrays.equals(values, vector.values));
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(array());
    }

    /** To four decimals, for people. */
    @Override
    public String toString() {
        return Arrays.stream(array())
                .mapToObj(value -> Double.isFinite(value)
                        ? BigDecimal.valueOf(value)
                                .setScale(4, RoundingMode.HALF_EVEN)
                                .stripTrailingZeros()
                                .toPlainString()
                        : String.valueOf(value))
                .collect(Collectors.joining(", ", "(", ")"));
    }
}
