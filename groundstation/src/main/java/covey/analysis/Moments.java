package covey.analysis;

import covey.geometry.Matrix;
import covey.geometry.Spectrum;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.Complex_F64;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/**
 * The exact first and second moments of a small graph whose links fix the answer.
 *
 * <p>E[W⊗W] maps a covariance X to X - (ḠX + XḠᵀ) + E[G X Gᵀ]. It is a positive map, so its spectral radius is below
 * 1 just when Ḡ is stable and the last term, with the Lyapunov operator undone, has a radius below 1. That radius is
 * found on N×N matrices, never N²×N², and grows in proportion to the steps, which gives their exact limit.
 */
final class Moments {
    static final int LARGEST = 240;
    private static final double MOST_OPERATIONS = 4e9;
    private static final int MOST_ITERATIONS = 5000;

    private final Graph graph;
    private final List<Matrix> exchanges;
    /** Rows that span the error subspace, and make a symmetric Ḡ diagonal. */
    private final Matrix basis;

    private final Matrix drift;
    private final List<Complex_F64> eigenvalues;

    Moments(Dynamics dynamics) {
        graph = dynamics.graph();
        exchanges = graph.edges().stream().map(dynamics::exchange).toList();
        BlockMatrix sparse = dynamics.drift();
        Spectrum spectrum = dynamics.spectrumOn(sparse);
        basis = spectrum.vectors();
        drift = basis.carry(Matrix.copyOf(sparse.dense()));
        eigenvalues = drift.isSymmetric()
                ? Arrays.stream(spectrum.values().toArray())
                        .mapToObj(value -> new Complex_F64(value, 0))
                        .toList()
                : eigenvalues(drift);
    }

    private static List<Complex_F64> eigenvalues(Matrix matrix) {
        var decomposition = DecompositionFactory_DDRM.eig(matrix.rows(), false, false);
        if (!decomposition.decompose(matrix.toEjml())) {
            throw new ArithmeticException("the eigenvalues did not converge");
        }
        return IntStream.range(0, matrix.rows())
                .mapToObj(decomposition::getEigenvalue)
                .toList();
    }

    /** The spectral radius of E[W]. */
    double meanRadius() {
        return eigenvalues.stream()
                .mapToDouble(value -> Math.hypot(1 - value.real, value.imaginary))
                .max()
                .orElseThrow();
    }

    /** The factor by which all steps can grow before the second moment stops decaying; 0 if no step is small enough. */
    double headroom() {
        if (eigenvalues.stream().anyMatch(value -> value.real <= 0)) {
            return 0;
        }
        boolean diagonal = drift.isSymmetric();
        UnaryOperator<Matrix> lyapunov = diagonal ? this::divideByEigenvalues : smithSolver();
        double operations = (diagonal ? 8 : 40) * Math.pow(graph.size(), 3)
                + 32 * Math.pow(graph.dimension(), 3) * exchanges.size();
        Matrix covariance = Matrix.identity(drift.rows()).times(1.0 / drift.rows());
        double radius = 0;
        for (int iteration = 0; iteration < Math.min(MOST_ITERATIONS, 20 + MOST_OPERATIONS / operations); iteration++) {
            Matrix next = lyapunov.apply(basis.carry(noise(basis.transpose().carry(covariance))));
            double before = radius;
            radius = next.trace();
            // Mixing in the old iterate damps eigenvalues of the same size and another sign.
            covariance = next.times(0.9 / radius).plus(covariance.times(0.1));
            if (Math.abs(radius - before) < 1e-12 * radius) {
                break;
            }
        }
        return 1 / radius;
    }

    /** E[G X Gᵀ]. */
    private Matrix noise(Matrix covariance) {
        int dimension = graph.dimension();
        BlockMatrix sum = new BlockMatrix(graph.nodes().size(), dimension);
        for (int index = 0; index < exchanges.size(); index++) {
            Graph.Edge edge = graph.edges().get(index);
            int[] own = IntStream.range(0, 2 * dimension)
                    .map(axis -> (axis < dimension ? edge.from() : edge.to()) * dimension + axis % dimension)
                    .toArray();
            sum.addPair(
                    edge.from(),
                    edge.to(),
                    edge.chance(),
                    exchanges
                            .get(index)
                            .carry(Matrix.filled(
                                    own.length, own.length, (row, column) -> covariance.get(own[row], own[column]))));
        }
        return Matrix.copyOf(sum.dense());
    }

    private Matrix divideByEigenvalues(Matrix right) {
        return Matrix.filled(
                right.rows(),
                right.rows(),
                (row, column) -> right.get(row, column) / (drift.get(row, row) + drift.get(column, column)));
    }

    /** Solves ḠX + XḠᵀ = Q by a Cayley transform and repeated squaring. */
    private UnaryOperator<Matrix> smithSolver() {
        DoubleSummaryStatistics sizes =
                eigenvalues.stream().mapToDouble(Complex_F64::getMagnitude).summaryStatistics();
        double shift = Math.sqrt(sizes.getMin() * sizes.getMax());
        Matrix shifted = Matrix.identity(drift.rows()).times(shift);
        Matrix inverse = shifted.plus(drift).inverse();
        List<Matrix> powers = Stream.iterate(
                        inverse.times(shifted.minus(drift)),
                        power -> power.timesTransposed(power).trace() > 1e-16,
                        power -> power.times(power))
                .limit(50)
                .toList();
        return right -> {
            Matrix sum = inverse.carry(right).times(2 * shift);
            for (Matrix power : powers) {
                sum = sum.plus(power.carry(sum));
            }
            return sum;
        };
    }
}
