package covey.estimation;

import covey.geometry.Matrix;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * Made-up errors that go through every step that the real error does. Gains come from covariances that miss some of what
 * robots have in common, and so grow too sure; the spread of these samples does not, and is what a robot states.
 */
final class Ensemble {
    static final int SIZE = 24;
    /** Hotelling's correction: with it, an ellipse drawn from this few samples holds the truth 95% of the time. */
    private static final double SMALL_SAMPLE_FACTOR = 1.19;

    private static final double UNIFORM_WIDTH = Math.sqrt(12);

    private Ensemble() {}

    /** Columns with this covariance. Uniform draws serve, as only their spread matters; Java's normal ones differ between its versions. */
    static Matrix draw(Matrix covariance, RandomGenerator random) {
        DMatrixRMaj draws = new DMatrixRMaj(covariance.rows(), SIZE);
        long bits = 0;
        for (int index = 0; index < draws.data.length; index++) {
            bits = index % 4 == 0 ? random.nextLong() : bits >> 16;
            draws.data[index] = UNIFORM_WIDTH / 65_536 * ((short) bits + 0.5);
        }
        return covariance.root().times(Matrix.copyOf(draws));
    }

    /** Of the first few parts of the state. */
    static Matrix covariance(DMatrixRMaj samples, int parts) {
        return Matrix.filled(parts, parts, (row, column) -> covariance(samples, row, column));
    }

    static double covariance(DMatrixRMaj samples, int one, int other) {
        double sum = 0;
        for (int sample = 0; sample < SIZE; sample++) {
            sum += samples.data[one * SIZE + sample] * samples.data[other * SIZE + sample];
        }
        return sum * SMALL_SAMPLE_FACTOR / SIZE;
    }

    /** To three digits or so, which keeps messages short. */
    static Matrix rounded(Matrix samples) {
        double[] scales = IntStream.range(0, samples.rows())
                .mapToDouble(row -> StrictMath.pow(
                        10, 3 - Math.floor(StrictMath.log10(samples.row(row).norm() + 1e-15))))
                .toArray();
        return Matrix.filled(
                samples.rows(), SIZE, (row, column) -> Math.rint(samples.get(row, column) * scales[row]) / scales[row]);
    }
}
