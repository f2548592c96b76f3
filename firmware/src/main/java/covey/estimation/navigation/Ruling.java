package covey.estimation.navigation;

import covey.estimation.lidar.ScanMatch;
import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.geometry.Vector;
import java.util.List;

/** What the supervisor asks of navigation. */
sealed interface Ruling {
    /** This landmark agrees with the pose. */
    record Keep(String landmark, Vector seenAt) implements Ruling {}

    /** The scan agrees with the pose, and is to refine it. */
    record Refine(ScanMatch match) implements Ruling {}

    /** This landmark is not where it should be. */
    record SetAside(String landmark, Vector seenAt) implements Ruling {}

    /** The filter is to begin again from this pose, which those sources agree on. The covariance is of its position and heading. */
    record Reset(Pose pose, Matrix covariance, List<String> agreeing) implements Ruling {}
}
