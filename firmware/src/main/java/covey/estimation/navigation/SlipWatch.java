package covey.estimation.navigation;

import covey.estimation.integrity.Thresholds;

/**
 * Without a gyro, a slipping wheel swings a robot off its claim in less time than the integrity check needs. The first sign is that every
 * sighting turns into an outlier, so the robot stands from then until one fits again, or the check has had its time.
 */
final class SlipWatch {
    /** One alone is most likely a misread tag. */
    private static final int LEAST_OUTLIERS = 2;

    private int outliersInARow;
    private double sinceSeconds;

    void note(boolean fits, double nowSeconds) {
        sinceSeconds = outliersInARow < LEAST_OUTLIERS ? nowSeconds : sinceSeconds;
        outliersInARow = fits ? 0 : Math.min(LEAST_OUTLIERS, outliersInARow + 1);
    }

    boolean suspectsSlip(double nowSeconds) {
        return outliersInARow == LEAST_OUTLIERS && nowSeconds < sinceSeconds + Thresholds.LASTING_SECONDS;
    }
}
