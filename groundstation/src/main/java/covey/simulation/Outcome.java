package covey.simulation;

import covey.geometry.Vector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How a run ended. Its components are the JSON keys of {@code covey sim}. */
public record Outcome(
        long exchanges,
        double seconds,
        List<RobotOutcome> robots,
        @Nullable Double localizationRmseM,
        @Nullable Double formationRmseM,
        @Nullable Double disagreement,
        @Nullable Double minSeparationM,
        @Nullable Double minWallClearanceM,
        @Nullable Double settledSeconds) {

    /** The position is the true one. */
    public record RobotOutcome(
            String id,
            Vector estimate,
            @Nullable Vector position,
            @Nullable Vector goal) {}
}
