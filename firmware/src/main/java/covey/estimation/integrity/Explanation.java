package covey.estimation.integrity;

import covey.geometry.Pose;
import java.util.List;

/**
 * A set of sources that agree on a pose. The rest are then wrong.
 *
 * @param shared the evidence of its shared sources, and {@code apart} that of the others
 */
public record Explanation(PoseFit fit, List<Source> agreeing, Support shared, Support apart) {
    /** What some sources' rows come to at a pose. */
    public record Support(double chiSquared, int rows, double trust) {
        /** A fit's rank is a real number, which falls just short of the whole one. */
        private static final double RANK_ERROR = 0.01;

        static Support of(List<Source> sources, boolean shared, Pose pose) {
            double chiSquared = 0;
            int rows = 0;
            double trust = 0;
            for (Source source : sources) {
                if (source.shared() == shared) {
                    for (PoseConstraint.Term term : source.linearize(pose)) {
                        chiSquared += term.residual() * term.residual();
                        rows++;
                    }
                    trust += source.trust();
                }
            }
            return new Support(chiSquared, rows, trust);
        }

        /** Rows that are needed to fix the pose check nothing, and earn nothing. */
        double cost(double rank) {
            return chiSquared - Thresholds.PER_DEGREE * (Math.max(0, rows - rank - RANK_ERROR) + trust);
        }
    }

    static Explanation of(PoseFit fit, List<Source> agreeing) {
        return new Explanation(
                fit, agreeing, Support.of(agreeing, true, fit.pose()), Support.of(agreeing, false, fit.pose()));
    }

    /** Below 0, it is likelier than that all the sources are wrong. */
    public double cost() {
        return new Support(shared.chiSquared + apart.chiSquared, shared.rows + apart.rows, shared.trust + apart.trust)
                .cost(fit.rank());
    }
}
