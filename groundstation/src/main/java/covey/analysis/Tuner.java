package covey.analysis;

import static covey.input.Numbers.brief;

import covey.fleet.Link;
import covey.geometry.Matrix;
import covey.geometry.Spectrum;
import covey.input.BadInputException;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Finds the steps and link probabilities that minimise λ. 1 - λ is the least eigenvalue of a matrix that is linear in
 * the probabilities and concave in the step, so it climbs a smoothed minimum of the eigenvalues and sharpens that as it
 * goes. Steps keep their proportions, since those decide the limit.
 */
public final class Tuner {
    public static final double DEFAULT_FLOOR = 0.001;
    private static final double MOST_WORK = 4e6;

    /** The factor is that by which every step is to be multiplied. */
    public record Tuning(double stepFactor, List<Link> links, double rate) {}

    private final Graph given;
    private final double floor;
    private final boolean choosesLinks;
    private final Collection<List<Integer>> edgesByRobot;

    /** Where robots gossip with whoever a camera happens to see, only the step can be chosen. */
    public Tuner(Graph given, double floor, boolean choosesLinks) {
        this.given = given;
        this.floor = floor;
        this.choosesLinks = choosesLinks;
        edgesByRobot = IntStream.range(0, given.edges().size())
                .boxed()
                .collect(Collectors.groupingBy(index -> given.edges().get(index).from()))
                .values();
        for (List<Integer> own : edgesByRobot) {
            if (choosesLinks && own.size() * floor > 1) {
                throw new BadInputException(given.id(
                                given.edges().get(own.get(0)).from()) + " has " + own.size()
                        + " links, which cannot each have a probability of " + brief(floor) + ". Lower --floor.");
            }
        }
    }

    /** Empty if no step and probabilities make λ less than 1. */
    public Optional<Tuning> tune() {
        if (new Dynamics(given).freedoms() == 0) {
            return Optional.of(tuning(given));
        }
        double mostAlpha = Double.POSITIVE_INFINITY;
        for (int attempt = 0; attempt < 20; attempt++) {
            Graph best = climb(mostAlpha);
            Tuning tuning = tuning(best);
            if (tuning.rate >= 1) {
                break;
            }
            if (Stability.survivesLoss(best)) {
                return Optional.of(tuning);
            }
            mostAlpha = 0.95 * best.largestAlpha();
            while (!Stability.survivesLoss(best.withStepsTimes(mostAlpha / best.largestAlpha()))) {
                mostAlpha *= 0.95;
            }
        }
        return Optional.empty();
    }

    private Tuning tuning(Graph graph) {
        return new Tuning(
                given.largestAlpha() == 0 ? 1 : graph.largestAlpha() / given.largestAlpha(),
                graph.edges().stream().map(Graph.Edge::link).toList(),
                new Dynamics(graph).rate());
    }

    private Graph climb(double mostAlpha) {
        int edges = given.edges().size();
        int iterations = (int) Math.max(120, Math.min(3000, MOST_WORK / (edges + 10.0 * given.size())));
        double[] logits = new double[edges];
        double[] momentum = new double[edges];
        double[] meanSquare = new double[edges];
        double alpha = Math.min(
                mostAlpha,
                0.1 / given.weights().distinct().mapToDouble(Matrix::norm).max().orElse(1));
        SlowModes tracker = new SlowModes();
        Graph best = given;
        double bestGap = Double.NEGATIVE_INFINITY;
        for (int iteration = 0; iteration < iterations; iteration++) {
            double progress = (double) iteration / iterations;
            Graph graph = (choosesLinks ? given.withProbabilities(probabilities(logits)) : given)
                    .withStepsTimes(alpha / given.largestAlpha());
            Dynamics dynamics = new Dynamics(graph);
            Spectrum modes = tracker.of(dynamics);
            if (modes.smallest() > bestGap) {
                bestGap = modes.smallest();
                best = graph;
            }
            Slopes slopes = new Slopes(dynamics, modes, 0.3 * Math.pow(0.02, progress));
            double pace = Math.pow(0.03, progress);
            alpha = Math.min(mostAlpha, alpha * Math.exp(0.03 * pace * Math.tanh(3 * slopes.ofStep)));
            for (List<Integer> own : edgesByRobot) {
                double mean = own.stream()
                        .mapToDouble(edge -> slopes.ofEdge[edge]
                                * graph.edges().get(edge).link().probability())
                        .sum();
                for (int edge : own) {
                    // Adam's rule, so that rare links move as readily as common ones.
                    double slope = slopes.ofEdge[edge] - mean;
                    momentum[edge] += 0.2 * (slope - momentum[edge]);
                    meanSquare[edge] += Math.max(0.02, 1.0 / (iteration + 1)) * (slope * slope - meanSquare[edge]);
                    logits[edge] = Math.max(
                            -6,
                            Math.min(
                                    6,
                                    logits[edge]
                                            + 0.1
                                                    * pace
                                                    * momentum[edge]
                                                    / (Math.sqrt(meanSquare[edge]) + Double.MIN_NORMAL)));
                }
            }
        }
        return best;
    }

    private double[] probabilities(double[] logits) {
        double[] probabilities = new double[logits.length];
        for (List<Integer> own : edgesByRobot) {
            double sum =
                    own.stream().mapToDouble(edge -> Math.exp(logits[edge])).sum();
            own.forEach(edge -> probabilities[edge] = floor + (1 - own.size() * floor) * Math.exp(logits[edge]) / sum);
        }
        return probabilities;
    }

    /** How the smoothed least eigenvalue changes with each edge's chance, and relatively with the step. */
    private static final class Slopes {
        final double[] ofEdge;
        final double ofStep;

        Slopes(Dynamics dynamics, Spectrum modes, double softness) {
            Graph graph = dynamics.graph();
            int dimension = graph.dimension();
            double width = softness * Math.abs(modes.smallest()) + Double.MIN_NORMAL;
            double[] shares = Arrays.stream(modes.values().toArray())
                    .map(value -> Math.exp((modes.smallest() - value) / width))
                    .filter(share -> share > 1e-6)
                    .toArray();
            ofEdge = new double[graph.edges().size()];
            double gained = 0;
            double overshot = 0;
            for (int index = 0; index < ofEdge.length; index++) {
                Graph.Edge edge = graph.edges().get(index);
                Matrix own = Matrix.filled(
                        shares.length,
                        2 * dimension,
                        (mode, axis) -> Math.sqrt(shares[mode])
                                * modes.vectors()
                                        .get(
                                                mode,
                                                (axis < dimension ? edge.from() : edge.to()) * dimension
                                                        + axis % dimension));
                Matrix exchange = dynamics.exchange(edge);
                Matrix spread = exchange.times(own.transpose().times(own));
                double linear = spread.trace();
                double square = spread.timesTransposed(exchange).trace();
                ofEdge[index] = 2 * linear - square;
                gained += edge.chance() * linear;
                overshot += edge.chance() * square;
            }
            ofStep = (gained - overshot) / (Math.abs(gained) + overshot + Double.MIN_NORMAL);
        }
    }
}
