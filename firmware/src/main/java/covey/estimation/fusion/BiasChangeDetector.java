package covey.estimation.fusion;

import covey.estimation.integrity.Thresholds;
import covey.geometry.Matrix;
import covey.geometry.Vector;

/**
 * The filter takes its biases to be all but constant, so a passing fault, such as a wheel's slip, can teach it a wrong one that it
 * would keep for long. An estimate that moves further than its own variance allows gives that away, and is then learnt afresh.
 */
final class BiasChangeDetector {
    /** Long enough for a fault to show, and short enough that sound learning does not hide it. */
    private static final double WINDOW_SECONDS = 2 * Thresholds.LASTING_SECONDS;

    /** Of a bias's variance, for what the approximate cross-covariances leave out. */
    private static final double SLACK_SHARE = 0.1;

    private final double[] values;
    private final double[] variances;
    private double seconds = Double.POSITIVE_INFINITY;

    BiasChangeDetector(int parts) {
        values = new double[parts];
        variances = new double[parts];
    }

    void pass(double moreSeconds) {
        seconds += moreSeconds;
    }

    /** To be called before each update, with the state as it stands. */
    void note(Vector state, Matrix covariance) {
        if (seconds > WINDOW_SECONDS) {
            seconds = 0;
            for (int part = 0; part < values.length; part++) {
                values[part] = state.get(part);
                variances[part] = covariance.get(part, part);
            }
        }
    }

    /** How far this part has jumped, or 0. In a sound filter, the variance of its change is the variance that it has lost. */
    double takeJump(int part, double value, double variance) {
        double change = value - values[part];
        if (change * change
                <= Thresholds.limit(1) * (Math.max(0, variances[part] - variance) + SLACK_SHARE * variance)) {
            return 0;
        }
        seconds = Double.POSITIVE_INFINITY;
        return Math.abs(change);
    }
}
