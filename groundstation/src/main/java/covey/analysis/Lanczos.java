package covey.analysis;

import covey.geometry.Vector;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;

/** The smallest eigenvalue of a large symmetric matrix, from products alone. */
final class Lanczos {
    private static final int MOST_STEPS = 40_000;
    private static final int STEPS_PER_LOOK = 100;

    private Lanczos() {}

    /**
     * On the invariant subspace that the projection keeps. The basis is not kept orthogonal: that only repeats
     * eigenvalues that have converged, and saves storing it.
     */
    static double smallestEigenvalue(BlockMatrix matrix, UnaryOperator<double[]> projection) {
        double bound = matrix.rowSumBound();
        double[] diagonal = new double[MOST_STEPS];
        double[] coupling = new double[MOST_STEPS + 1];
        Vector previous = Vector.zero(matrix.size());
        Vector current = Vector.of(projection.apply(
                        Vector.gaussian(matrix.size(), new SplittableRandom(0)).toArray()))
                .unit();
        double smallest = Double.POSITIVE_INFINITY;
        for (int step = 0; step < MOST_STEPS; step++) {
            Vector next = Vector.of(matrix.times(current.toArray())).plusScaled(-coupling[step], previous);
            diagonal[step] = next.dot(current);
            next = Vector.of(
                    projection.apply(next.plusScaled(-diagonal[step], current).toArray()));
            coupling[step + 1] = next.norm();
            boolean exhausted = coupling[step + 1] <= 1e-12 * bound;
            if (exhausted || (step + 1) % STEPS_PER_LOOK == 0) {
                double before = smallest;
                smallest = smallestOfTridiagonal(diagonal, coupling, step + 1, bound);
                if (exhausted || before - smallest <= 1e-8 * Math.abs(smallest) + 1e-15 * bound) {
                    break;
                }
            }
            previous = current;
            current = next.unit();
        }
        return smallest;
    }

    /** By bisection: T - xI is positive definite just while x is below every eigenvalue. */
    private static double smallestOfTridiagonal(double[] diagonal, double[] coupling, int size, double bound) {
        double below = -bound;
        double above = bound;
        for (int halving = 0; halving < 60; halving++) {
            double middle = (below + above) / 2;
            double pivot = 1;
            for (int row = 0; row < size && pivot > 0; row++) {
                pivot = diagonal[row] - middle - coupling[row] * coupling[row] / pivot;
            }
            if (pivot > 0) {
                below = middle;
            } else {
                above = middle;
            }
        }
        return below;
    }
}
