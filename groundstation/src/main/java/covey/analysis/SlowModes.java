package covey.analysis;

import covey.geometry.Matrix;
import covey.geometry.Spectrum;
import covey.geometry.Vector;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The errors that decay slowest, followed cheaply while the graph changes a little at a time. */
final class SlowModes {
    private static final int TRACKED = 24;
    private static final int LARGEST_EXACT = 60;
    private static final int FILTER_DEGREE = 30;

    private @Nullable Spectrum modes;

    /** The lowest part of the dissipation's spectrum. */
    Spectrum of(Dynamics dynamics) {
        BlockMatrix dissipation = dynamics.dissipation();
        if (dynamics.freedoms() <= LARGEST_EXACT && dissipation.size() <= NullSpace.LARGEST_DENSE) {
            return dynamics.spectrumOn(dissipation);
        }
        Spectrum latest = modes;
        if (latest == null) {
            RandomGenerator random = new SplittableRandom(0);
            latest = ritz(
                    dissipation,
                    Stream.generate(() -> dynamics.project(
                                    Vector.gaussian(dissipation.size(), random).toArray()))
                            .limit(Math.min(TRACKED, dynamics.freedoms()))
                            .map(Vector::of)
                            .toList());
        }
        for (int pass = 0; pass < (modes == null ? 10 : 1); pass++) {
            double cut = latest.largest();
            double top = Math.max(dissipation.rowSumBound(), 2 * cut);
            latest = ritz(
                    dissipation,
                    IntStream.range(0, latest.vectors().rows())
                            .mapToObj(latest.vectors()::row)
                            .parallel()
                            .map(mode -> Vector.of(dynamics.project(filter(dissipation, mode.toArray(), cut, top))))
                            .toList());
        }
        modes = latest;
        return latest;
    }

    /** A Chebyshev polynomial, which damps all between the cut and the top and magnifies what lies below. */
    private static double[] filter(BlockMatrix matrix, double[] vector, double cut, double top) {
        double centre = (top + cut) / 2;
        double halfWidth = (top - cut) / 2;
        // More would magnify the slowest mode until rounding drowned the others.
        double degree = Math.min(FILTER_DEGREE, 6 / Math.sqrt(Math.abs(cut) / halfWidth));
        double[] previous = new double[vector.length];
        double[] current = vector;
        for (int order = 0; order < degree; order++) {
            double[] next = matrix.times(current);
            for (int i = 0; i < next.length; i++) {
                next[i] = (order == 0 ? 1 : 2) * (next[i] - centre * current[i]) / halfWidth - previous[i];
            }
            previous = current;
            current = next;
        }
        return current;
    }

    private static Spectrum ritz(BlockMatrix matrix, List<Vector> spanning) {
        List<Vector> basis = new ArrayList<>();
        for (Vector vector : spanning) {
            Vector rest = vector;
            for (Vector earlier : basis) {
                rest = rest.plusScaled(-rest.dot(earlier), earlier);
            }
            basis.add(rest.unit());
        }
        Matrix rows = Matrix.ofRows(basis.toArray(Vector[]::new));
        Spectrum small = Spectrum.of(rows.timesTransposed(
                Matrix.of(basis.stream().map(row -> matrix.times(row.toArray())).toArray(double[][]::new))));
        return new Spectrum(small.values(), small.vectors().times(rows));
    }
}
