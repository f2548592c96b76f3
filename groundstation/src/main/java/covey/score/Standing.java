package covey.score;

import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.message.Estimate;
import org.jspecify.annotations.Nullable;

/** What is known of one robot at one moment. */
public record Standing(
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
}
