package covey.geometry;

import covey.input.Numbers;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An immutable column vector of any dimension. */
public final class Vector {
    // Shared with Matrix, which hands it to EJML without a copy.
    final double[] values;

    Vector(double[] values) {
        this.values = values;
    }

    public static Vector of(double... values) {
        return new Vector(values.clone());
    }

    public static Vector zero(int dimension) {
        return new Vector(new double[dimension]);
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
        return values.length;
    }

    public double get(int index) {
        return values[index];
    }

    public double x() {
        return values[0];
    }

    public double y() {
        return values[1];
    }

    public Vector plus(Vector other) {
        return plusScaled(1, other);
    }

    public Vector minus(Vector other) {
        return plusScaled(-1, other);
    }

    public Vector plusScaled(double factor, Vector other) {
        requireSameDimension(other);
        double[] sum = new double[values.length];
        for (int i = 0; i < sum.length; i++) {
            sum[i] = values[i] + factor * other.values[i];
        }
        return new Vector(sum);
    }

    public Vector times(double factor) {
        double[] product = new double[values.length];
        for (int i = 0; i < product.length; i++) {
            product[i] = factor * values[i];
        }
        return new Vector(product);
    }

    public double dot(Vector other) {
        requireSameDimension(other);
        double sum = 0;
        for (int i = 0; i < values.length; i++) {
            sum += values[i] * other.values[i];
        }
        return sum;
    }

    public double norm() {
        return Math.sqrt(dot(this));
    }

    public double distanceTo(Vector other) {
        requireSameDimension(other);
        double sum = 0;
        for (int i = 0; i < values.length; i++) {
            sum += (values[i] - other.values[i]) * (values[i] - other.values[i]);
        }
        return Math.sqrt(sum);
    }

    /** The same direction with length 1. The zero vector, which has none, gives the first axis. */
    public Vector unit() {
        double length = norm();
        return length == 0 ? axis(values.length, 0) : times(1 / length);
    }

    /** This planar vector turned a quarter counter-clockwise. */
    public Vector left() {
        return new Vector(new double[] {-y(), x()});
    }

    /** Cut, or padded with zeros, to the given dimension. */
    public Vector resized(int dimension) {
        return new Vector(Arrays.copyOf(values, dimension));
    }

    public Vector slice(int from, int length) {
        return new Vector(Arrays.copyOfRange(values, from, from + length));
    }

    public Vector rounded(int decimals) {
        double[] shorter = new double[values.length];
        for (int i = 0; i < shorter.length; i++) {
            shorter[i] = Numbers.rounded(values[i], decimals);
        }
        return new Vector(shorter);
    }

    public boolean isFinite() {
        for (double value : values) {
            if (!Double.isFinite(value)) {
                return false;
            }
        }
        return true;
    }

    public double[] toArray() {
        return values.clone();
    }

    private void requireSameDimension(Vector other) {
        if (other.values.length != values.length) {
            throw new IllegalArgumentException("dimensions differ: " + values.length + " and " + other.values.length);
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Vector vector && Arrays.equals(values, vector.values);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(values);
    }

    /** To four decimals, for people. */
    @Override
    public String toString() {
        return Arrays.stream(values)
                .mapToObj(value -> Double.isFinite(value)
                        ? BigDecimal.valueOf(value)
                                .setScale(4, RoundingMode.HALF_EVEN)
                                .stripTrailingZeros()
                                .toPlainString()
                        : String.valueOf(value))
                .collect(Collectors.joining(", ", "(", ")"));
    }
}
