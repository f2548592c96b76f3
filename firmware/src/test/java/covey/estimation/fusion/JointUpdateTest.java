package covey.estimation.fusion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import covey.estimation.ErrorSamples;
import covey.geometry.Cholesky;
import covey.geometry.Matrix;
import covey.geometry.Vector;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Two robots' separate updates against one Kalman filter of both. */
class JointUpdateTest {
    private static final int SIZE = 4;

    @Property(tries = 30, seed = "1")
    void eachHalfGivesItsPartOfTheJointFiltersAnswer(@ForAll long seed) {
        Random random = new Random(seed);
        Matrix root = gaussian(2 * SIZE, 3 * SIZE, random);
        Matrix joint = root.timesTransposed(root);
        Matrix ofTarget = gaussian(2, SIZE, random);
        var sighting = new SightingModel(
                Vector.gaussian(2, random).times(0.3),
                gaussian(2, SIZE, random),
                Matrix.identity(2),
                Matrix.diagonal(0.5, 2),
                1);

        Matrix jacobian =
                Matrix.zero(2, 2 * SIZE).withBlock(0, 0, sighting.observer()).withBlock(0, SIZE, ofTarget.times(-1));
        Posterior expected = Posterior.of(joint, sighting.residual(), jacobian, sighting.noise());

        Matrix observer = joint.block(0, 0, SIZE, SIZE);
        Matrix target = joint.block(SIZE, SIZE, SIZE, SIZE);
        var update = new JointUpdate(
                sighting, Cholesky.of(observer), observer, target, joint.block(SIZE, 0, SIZE, SIZE), ofTarget);
        Matrix samples = Matrix.zero(2, ErrorSamples.SIZE);
        assertPart(observer, update.forObserver(samples), expected, 0);
        assertPart(target, update.forTarget(samples), expected, SIZE);
        assertClose(update.crossAfterwards(), expected.covariance.block(SIZE, 0, SIZE, SIZE));
    }

    @Test
    void weightFallsSmoothlyPastTheKnee() {
        Matrix covariance = Matrix.diagonal(4, 9);
        assertThat(RobustWeight.of(Vector.of(2, 6), covariance).mahalanobisSquared())
                .isCloseTo(5, within(1e-12));
        assertThat(RobustWeight.of(Vector.of(8, 0), covariance)
                        .extraNoise(covariance)
                        .trace())
                .isZero();
        // Beyond four standard deviations, a larger residual moves the estimate less.
        double last = Double.POSITIVE_INFINITY;
        for (double metres = 8; metres < 60; metres += 0.5) {
            double pull = metres
                    / (4
                            + RobustWeight.of(Vector.of(metres, 0), covariance)
                                    .extraNoise(covariance)
                                    .get(0, 0));
            assertThat(pull).isPositive().isLessThan(last);
            last = pull;
        }
    }

    /** The information form, which the code under test does not use. */
    private record Posterior(Vector correction, Matrix covariance) {
        static Posterior of(Matrix prior, Vector residual, Matrix jacobian, Matrix noise) {
            Matrix weighted = jacobian.transpose().times(noise.inverse());
            Matrix covariance = prior.inverse().plus(weighted.times(jacobian)).inverse();
            return new Posterior(covariance.times(weighted).times(residual), covariance);
        }
    }

    private static void assertPart(Matrix prior, LinearMeasurement half, Posterior expected, int first) {
        Posterior actual = Posterior.of(prior, half.residual(), half.jacobian(), half.noise());
        assertThat(actual.correction.distanceTo(expected.correction.slice(first, SIZE)))
                .isLessThan(1e-8);
        assertClose(actual.covariance, expected.covariance.block(first, first, SIZE, SIZE));
    }

    private static void assertClose(Matrix actual, Matrix expected) {
        assertThat(actual.toEjml().data).containsExactly(expected.toEjml().data, within(1e-7));
    }

    private static Matrix gaussian(int rows, int columns, Random random) {
        return Matrix.filled(rows, columns, (row, column) -> random.nextGaussian());
    }
}
