package covey.estimation;

import covey.geometry.Vector;
import org.jspecify.annotations.Nullable;

/** The mean of the bearings to one neighbour. It shuns a stray one, and starts afresh when they all stray. */
final class BearingMean {
    private static final int STRAYS_TO_GIVE_IN = 3;

    private final double toleranceRadians;
    private @Nullable Vector sum;
    private long count;
    private int strays;

    BearingMean(double noiseRadians) {
        toleranceRadians = 6 * noiseRadians;
    }

    /** False for an outlier. */
    boolean add(Vector direction) {
        if (sum != null && sum.unit().distanceTo(direction) <= toleranceRadians) {
            sum = sum.plus(direction);
            count++;
            strays = 0;
        } else if (sum == null || ++strays >= Math.min(count, STRAYS_TO_GIVE_IN)) {
            sum = direction;
            count = 1;
            strays = 0;
        }
        return strays == 0;
    }

    @Nullable
    Vector direction() {
        return sum == null ? null : sum.unit();
    }

    long count() {
        return count;
    }
}
