package covey.estimation.fusion;

import covey.geometry.Matrix;
import covey.geometry.Scalars;
import covey.geometry.Vector;

/**
 * Outlier weighting. Past the knee, a measurement's noise is inflated with its Mahalanobis distance, so its weight
 * falls smoothly. A hard gate would lock out a filter that has drifted.
 *
 * @param mahalanobisSquared the squared Mahalanobis length of the residual
 *
 */
record RobustWeight(double mahalanobisSquared) {
    private static final double KNEE = 16;
    private static final double OUTLIER = 25;
    private static final double REJECTED = 400;

    static RobustWeight of(Vector residual, Matrix innovationCovariance) {
        double mahalanobisSquared =
                innovationCovariance.inverse().times(residual).dot(residual);
        double usable = mahalanobisSquared >= 0 ? Math.min(mahalanobisSquared, Scalars.LARGEST) : Scalars.LARGEST;
        return new RobustWeight(usable);
    }

    /** To be added to the measurement's own noise. */
    Matrix extraNoise(Matrix innovationCovariance) {
        return innovationCovariance.times(Math.max(0, mahalanobisSquared * mahalanobisSquared / (KNEE * KNEE) - 1));
    }

    static boolean isOutlier(double mahalanobisSquared) {
        return mahalanobisSquared > OUTLIER;
    }

    boolean isOutlier() {
        return isOutlier(mahalanobisSquared);
    }

    boolean isRejected() {
        return mahalanobisSquared > REJECTED;
    }
}
