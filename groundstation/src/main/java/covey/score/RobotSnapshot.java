package covey.score;

import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.message.Estimate;
import org.jspecify.annotations.Nullable;

/** One robot's estimate, true pose and goal at one moment. */
public record RobotSnapshot(
        String robot,
        Estimate estimate,
        @Nullable Pose truth,
        @Nullable Vector goal) {
    /** Its true distance from its goal, once the goals are moved by the fleet's common offset. */
    public @Nullable Double formationError(@Nullable Vector offset) {
        return truth == null || goal == null || offset == null
                ? null
                : truth.position().distanceTo(goal.plus(offset));
    }

    /** Whether the truth lies in the stated 95% ellipse, or in three dimensions ellipsoid. On wheels that is navigation's. */
    public boolean isInside95() {
        return isInside(estimate.navigated().position(), 5.991, 7.815);
    }

    /** Whether the stated uncertainty explains the error of the estimate that it steers by, which a gossip law may add to. */
    boolean isInside999() {
        return isInside(estimate.position(), 13.816, 16.266);
    }

    /** Takes the points of χ² for two and three dimensions. */
    private boolean isInside(Vector centre, double ofTwo, double ofThree) {
        if (truth == null || estimate.covariance() == null) {
            return false;
        }
        Vector error = centre.minus(truth.position());
        return estimate.covariance().inverse().times(error).dot(error) <= (error.dimension() == 2 ? ofTwo : ofThree);
    }

    public @Nullable Double localizationError() {
        return truth == null ? null : truth.position().distanceTo(estimate.position());
    }
}
