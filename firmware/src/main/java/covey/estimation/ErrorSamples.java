package covey.estimation;

import covey.geometry.Matrix;
import covey.geometry.MutableMatrix;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;

/**
 * Monte Carlo samples of an estimator's error. Each is drawn from the noise model and goes through the same gains as
 * the real error, so their covariance includes the correlations between robots that the filter's own only
 * approximates. It is the uncertainty that a robot states.
 */
public final class ErrorSamples {
    public static final int SIZE = 24;
    /** Hotelling's correction: with it, an ellipse drawn from this few samples holds the truth 95% of the time. */
    private static final double SMALL_SAMPLE_FACTOR = 1.19;

    private static final double UNIFORM_WIDTH = Math.sqrt(12);

    private ErrorSamples() {}

    /** Columns with this covariance. Uniform draws serve, as only their spread matters; Java's normal ones differ between its versions. */
    public static Matrix draw(Matrix covariance, RandomGenerator random) {
        MutableMatrix draws = new MutableMatrix(covariance.rows(), SIZE);
        for (int part = 0; part < covariance.rows(); part++) {
            addDraws(draws, part, 1, random);
        }
        return covariance.root().times(draws.view());
    }

    /** Adds noise of this size to one part of each sample. */
    public static void addDraws(MutableMatrix samples, int part, double std, RandomGenerator random) {
        double step = std * UNIFORM_WIDTH / 65_536;
        for (int first = 0; first < SIZE; first += 4) {
            long bits = random.nextLong();
            for (int quarter = 0; quarter < 4; quarter++) {
                samples.add(part, first + quarter, step * ((short) (bits >> (16 * quarter)) + 0.5));
            }
        }
    }

    /** An error lasts, so its samples must be the same each time, and on every robot. */
    public static RandomGenerator noiseOf(String source) {
        return new SplittableRandom(
                source.chars().asLongStream().reduce(0, (hash, letter) -> hash * 1_000_003 + letter));
    }

    /** Of the first few parts of the state. */
    public static Matrix covariance(DMatrixRMaj samples, int parts) {
        return covariance(Matrix.copyOf(samples), parts);
    }

    public static Matrix covariance(Matrix samples, int parts) {
        MutableMatrix covariance = new MutableMatrix(parts, parts);
        for (int row = 0; row < parts; row++) {
            for (int column = 0; column <= row; column++) {
                covariance.set(row, column, covariance(samples, row, column));
                covariance.set(column, row, covariance.get(row, column));
            }
        }
        return covariance.view();
    }

    public static double covariance(Matrix samples, int one, int other) {
        return samples.dotRows(one, other) * SMALL_SAMPLE_FACTOR / SIZE;
    }
}
