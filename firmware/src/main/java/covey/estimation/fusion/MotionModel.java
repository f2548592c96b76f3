package covey.estimation.fusion;

import static covey.geometry.Scalars.square;
import static java.util.Objects.requireNonNullElse;

import covey.device.Motion;
import covey.estimation.integrity.Thresholds;
import covey.fleet.Prior;
import covey.fleet.Rules;
import covey.geometry.Matrix;
import covey.geometry.Vector;
import covey.law.OdometryNoise;
import java.util.Arrays;
import java.util.stream.IntStream;

/** How far a robot's own senses are to be believed, from the fleet file's account of them. */
final class MotionModel {
    /** Keeps a covariance invertible where a quantity is known exactly. */
    static final double LEAST_STD = 1e-6;

    /** Cross-covariances are approximate, so a robot at rest must never become deaf to its neighbours. */
    private static final double LEAST_WALK = 0.001;

    /** A robot's own errors wander by this share of their first uncertainty in a root second. */
    private static final double BIAS_WALK = 0.005;

    private static final double BIAS_HEADROOM = 2;

    private final StateLayout layout;
    private final Rules rules;
    private final double[] biasStds;

    MotionModel(Rules rules, StateLayout layout) {
        this.rules = rules;
        this.layout = layout;
        biasStds = IntStream.range(0, layout.size())
                .mapToDouble(index ->
                        index < layout.firstBias() ? 0 : layout.biasAt(index).std(rules))
                .toArray();
    }

    Matrix initialCovariance(Prior prior) {
        double[] stds = biasStds.clone();
        Arrays.fill(stds, 0, layout.dimension(), prior.stdMetres());
        stds[layout.heading()] = prior.stdRadians();
        return Matrix.diagonal(Arrays.stream(stds)
                .map(std -> std * std + LEAST_STD * LEAST_STD)
                .toArray());
    }

    /** The gains allow for biases larger than the robot was told, so that it can learn those too. */
    Matrix widened(Matrix covariance) {
        return Matrix.filled(
                layout.size(),
                layout.size(),
                (row, column) -> covariance.get(row, column) * (row >= layout.firstBias() ? BIAS_HEADROOM : 1));
    }

    /**
     * How many times its stated variance the error probably has. Biases that turn out larger than it was told show a harsher
     * world than the samples were drawn from, in which the errors that it cannot see are larger too.
     */
    double harshness(Vector biases, Matrix covariance) {
        double found = 0;
        double expected = 1;
        for (int part = layout.firstBias(); part < layout.size(); part++) {
            double variance = square(biasStds[part]);
            // One that is wildly out is a fault of its own, and says no more about the rest.
            found += Math.min(Thresholds.limit(1), square(biases.get(part)) / variance);
            expected += Math.max(0, 1 - covariance.get(part, part) / variance / BIAS_HEADROOM);
        }
        return Math.max(1, found / expected);
    }

    OdometryNoise noiseOf(Motion measured, double seconds) {
        return OdometryNoise.of(
                rules,
                measured.pathMetres().norm(),
                measured.turnRadians(),
                seconds,
                requireNonNullElse(measured.stdMetres(), 0.0),
                LEAST_WALK);
    }

    /** As the robot was told. */
    double biasStd(int part) {
        return biasStds[part];
    }

    /** What a bias gains in this time. */
    double walkVariance(int part, double seconds) {
        return square(biasStds[part] * BIAS_WALK) * seconds;
    }
}
