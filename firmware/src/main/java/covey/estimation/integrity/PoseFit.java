package covey.estimation.integrity;

import covey.fleet.Prior;
import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.geometry.Scalars;
import covey.geometry.Vector;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;

/**
 * Where a local frame lies in the fleet's, by weighted least squares.
 *
 * @param covariance of its position, then its heading
 * @param rank how many of those the sources fix
 */
public record PoseFit(Pose pose, Matrix covariance, double rank) {
    /** A heading that is less sure than this is too uncertain to linearize about. */
    public static final double VAGUE_RADIANS = 0.5;

    /** What the sources leave open stays as it was, with these standard deviations. */
    private static final double OPEN_METRES = 3;

    private static final double OPEN_RADIANS = 2;
    private static final int MOST_STEPS = 12;

    static PoseFit of(Prior prior) {
        return new PoseFit(prior.pose(), prior.covariance(), 0);
    }

    /** With this much more error along each axis. */
    PoseFit widened(double stdMetres) {
        return new PoseFit(pose, covariance.plus(new Prior(pose, stdMetres, 0).covariance()), rank);
    }

    /** Gauss-Newton from a first guess. Robots that share their axes have no heading to find. */
    static PoseFit of(Collection<Source> sources, Pose guess, boolean ownAxes) {
        int dimension = guess.position().dimension();
        double[] open = new double[dimension + 1];
        Arrays.fill(open, 1 / (OPEN_METRES * OPEN_METRES));
        open[dimension] = ownAxes ? 1 / (OPEN_RADIANS * OPEN_RADIANS) : Scalars.LARGEST;
        Matrix weak = Matrix.diagonal(open);
        Pose pose = guess;
        for (int steps = 1; ; steps++) {
            Matrix information = weak;
            Vector gradient = Vector.zero(dimension + 1);
            for (Source source : sources) {
                for (PoseConstraint.Term term : source.linearize(pose)) {
                    information = information.plus(Matrix.outer(term.slope(), term.slope()));
                    gradient = gradient.plusScaled(term.residual(), term.slope());
                }
            }
            Matrix covariance = information.inverse().symmetricPart();
            Vector step = covariance.times(gradient);
            // No linearization holds over more than a radian.
            step = step.times(1 / Math.max(1, Math.abs(step.get(dimension))));
            pose = pose.shifted(step.slice(0, dimension)).turned(step.get(dimension));
            if (!(step.dot(gradient) > 0.01) || steps == MOST_STEPS) {
                return new PoseFit(
                        pose, covariance, dimension + 1 - covariance.times(weak).trace());
            }
        }
    }

    /** How much of the fit's χ² a source adds, or would add, as a share of what is allowed. */
    double disagreement(Source source, boolean included) {
        List<PoseConstraint.Term> terms = source.linearize(pose);
        Matrix slopes =
                Matrix.ofRows(terms.stream().map(PoseConstraint.Term::slope).toArray(Vector[]::new));
        Vector residuals = Vector.of(
                terms.stream().mapToDouble(PoseConstraint.Term::residual).toArray());
        // Where one source alone fixes a direction, its residual there is 0 over a variance of 0.
        Matrix variance = Matrix.identity(terms.size())
                .times(1.01)
                .plus(slopes.carry(covariance).times(included ? -1 : 1));
        return residuals.dot(variance.inverse().times(residuals)) / Thresholds.limit(terms.size());
    }

    /** Whether the two differ by more than their errors explain. */
    boolean isApartFrom(PoseFit other) {
        int dimension = pose.position().dimension();
        Vector gap = pose.position()
                .minus(other.pose.position())
                .resized(dimension + 1)
                .plusScaled(
                        pose.heading().minus(other.pose.heading()).radians(), Vector.axis(dimension + 1, dimension));
        return gap.dot(covariance.plus(other.covariance).inverse().times(gap)) > Thresholds.limit(2);
    }

    /** The root mean variance of a coordinate. */
    public double stdMetres() {
        return Math.sqrt((covariance.trace() - stdRadians() * stdRadians()) / (covariance.rows() - 1));
    }

    public double stdRadians() {
        return Math.sqrt(covariance.get(covariance.rows() - 1, covariance.rows() - 1));
    }
}
