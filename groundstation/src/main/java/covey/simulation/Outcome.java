package covey.simulation;

import com.fasterxml.jackson.annotation.JsonProperty;
import covey.geometry.Vector;
import covey.score.RunVerdict;
import java.util.List;
import java.util.Map;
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
        @Nullable Double settledSeconds,
        @Nullable RunVerdict verdict,
        @Nullable String verdictDetail,
        @Nullable Double goalRmseM,
        @Nullable Double minObstacleClearanceM,
        @JsonProperty("inside_95") @Nullable Double inside95,
        @Nullable Double locatedSeconds,
        @Nullable Double messagesPerRobotPerS,
        @Nullable List<String> suspects,
        @Nullable Boolean frameChecked,
        @Nullable Double longestPushS,
        @Nullable Double meanLocalizationRmseM,
        @Nullable Map<String, Map<String, Double>> records,
        @Nullable Double lawErrorM,
        @Nullable Double navigationRmseM,
        @Nullable Long lawMessages,
        @Nullable Double meanDrift) {
    /** With the figures that only the whole run gives. */
    public Outcome with(
            @Nullable Double meanRmseMetres,
            @Nullable Double navigationMetres,
            @Nullable Long sentByTheLaw,
            Map<String, Map<String, Double>> recorded) {
        return new Outcome(
                exchanges,
                seconds,
                robots,
                localizationRmseM,
                formationRmseM,
                disagreement,
                minSeparationM,
                minWallClearanceM,
                settledSeconds,
                verdict,
                verdictDetail,
                goalRmseM,
                minObstacleClearanceM,
                inside95,
                locatedSeconds,
                messagesPerRobotPerS,
                suspects,
                frameChecked,
                longestPushS,
                meanRmseMetres,
                recorded.isEmpty() ? null : recorded,
                lawErrorM,
                navigationMetres,
                sentByTheLaw,
                meanDrift);
    }

    /** The position is the true one. */
    public record RobotOutcome(
            String id,
            Vector estimate,
            @Nullable Vector position,
            @Nullable Vector goal,
            @Nullable Vector navigation) {}
}
