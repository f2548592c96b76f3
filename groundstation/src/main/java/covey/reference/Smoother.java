package covey.reference;

import covey.geometry.Statistics;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/** Robust Gauss-Newton on a factor graph, and the variances of its result. */
final class Smoother {
    /** Loose at first, so that a track can follow its sightings away from a wrong guess, and a push ends up in a few steps of odometry. */
    private static final double[] LOOSENESS = {100, 100, 30, 10, 3, 1, 1, 1, 1};

    private static final double STEP_TOLERANCE = 0.03;
    private static final double LONGEST_STEP = 0.5;

    /** Solutions for random right-hand sides are samples of the fit's error. This many give a standard deviation to an eighth. */
    private static final int SAMPLES = 32;

    private static final double SAMPLE_TOLERANCE = 0.01;
    private static final int MOST_FOR_NOISE = 20_000;

    private Smoother() {}

    /** Moves the graph's unknowns to the best fit, and returns their variances. Progress is a share, and may come from any thread. */
    static double[] fit(FactorGraph graph, DoubleConsumer progress) {
        double[] values = graph.unknowns.values;
        Jacobian jacobian = new Jacobian(values.length);
        AtomicInteger done = new AtomicInteger();
        Runnable advance = () -> progress.accept(done.incrementAndGet() / (double) (LOOSENESS.length + SAMPLES));
        NormalEquations equations = null;
        for (double looseness : LOOSENESS) {
            // Let go of the last factorization before the next is made.
            equations = null;
            Factor.Trust trust = looseness > 3
                    ? new Factor.Trust(looseness, 1, 1)
                    : new Factor.Trust(looseness, noise(graph, true), noise(graph, false));
            jacobian.clear();
            graph.factors.forEach(factor -> factor.linearize(values, trust, jacobian));
            Corroboration corroboration = new Corroboration(looseness > 1 ? graph.sightings : List.of(), values, trust);
            graph.sightings.forEach(factor -> factor.linearize(values, corroboration.trustIn(factor, trust), jacobian));
            equations = new NormalEquations(jacobian, graph.unknowns.sharedModes());
            double[] step = equations.solve(jacobian.gradient(jacobian::residual), STEP_TOLERANCE);
            Arrays.setAll(
                    values, index -> values[index] + Math.max(-LONGEST_STEP, Math.min(LONGEST_STEP, step[index])));
            advance.run();
        }
        return variances(Objects.requireNonNull(equations), jacobian, values.length, advance);
    }

    /** Never below what was stated, since a fit takes up some of the noise. */
    private static double noise(FactorGraph graph, boolean ofRange) {
        int stride = 1 + graph.sightings.size() / MOST_FOR_NOISE;
        double spread = Statistics.spread(IntStream.range(0, graph.sightings.size() / stride)
                .mapToObj(index -> graph.sightings.get(stride * index).residuals(graph.unknowns.values))
                .flatMap(List::stream)
                .filter(residual -> residual.isOfRange() == ofRange)
                .mapToDouble(residual -> residual.value() / residual.std()));
        return spread > 1 ? spread : 1;
    }

    private static double[] variances(NormalEquations equations, Jacobian jacobian, int unknowns, Runnable advance) {
        double[] variances = new double[unknowns];
        IntStream.range(0, SAMPLES)
                .parallel()
                .mapToObj(seed -> {
                    SplittableRandom random = new SplittableRandom(seed);
                    double[] sample =
                            equations.solve(jacobian.gradient(row -> random.nextBoolean() ? 1 : -1), SAMPLE_TOLERANCE);
                    advance.run();
                    return sample;
                })
                .forEachOrdered(sample ->
                        Arrays.setAll(variances, index -> variances[index] + sample[index] * sample[index] / SAMPLES));
        return variances;
    }
}
