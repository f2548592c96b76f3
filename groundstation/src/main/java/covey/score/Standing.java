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
        @Nullable Vector goal) {}
