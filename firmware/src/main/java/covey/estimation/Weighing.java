package covey.estimation;

import covey.geometry.Matrix;
import covey.geometry.Vector;
import covey.input.Numbers;

/**
 * How far a measurement is believed. Past the knee its weight falls smoothly, so that a filter that has drifted
 * is still drawn back, where a hard gate would lock it out.
 *
 * @param surprise the squared Mahalanobis length of the residual
 * @param extraNoise to be added to the measurement's own
 */
record Weighing(double surprise, Matrix extraNoise) {
    private static final double KNEE = 16;
    private static final double OUTLIER = 25;
    private static final double WORTHLESS = 400;

    static Weighing of(Vector residual, Matrix spread) {
        double surprise = spread.inverse().times(residual).dot(residual);
        double usable = surprise >= 0 ? Math.min(surprise, Numbers.LARGEST) : Numbers.LARGEST;
        return new Weighing(usable, spread.times(Math.max(0, StrictMath.pow(usable / KNEE, 2) - 1)));
    }

    static boolean isOutlier(double surprise) {
        return surprise > OUTLIER;
    }

    boolean isOutlier() {
        return isOutlier(surprise);
    }

    boolean isWorthless() {
        return surprise > WORTHLESS;
    }
}
