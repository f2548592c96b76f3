package covey.score;

import static java.util.Objects.requireNonNullElse;

import covey.message.Telemetry;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the robots' integrity checks have found, for the fleet as a whole.
 *
 * @param suspects the landmarks and robots that any robot has set aside
 * @param faults a sentence for each of those whose fault is known
 * @param frameChecked null until a robot has located
 */
public record Findings(
        List<String> suspects,
        Map<String, String> faults,
        @Nullable Boolean frameChecked) {
    public static final Findings NONE = new Findings(List.of(), Map.of(), null);

    public static final String UNCHECKED_FRAME =
            "all positions depend on a single mark or landmark, so a mistake in it cannot be detected";

    /** Robots share one frame, so one that has checked it speaks for all. */
    public static Findings of(Stream<Telemetry.@Nullable Health> healths) {
        Set<String> suspects = new TreeSet<>();
        Map<String, String> faults = new TreeMap<>();
        Boolean frameChecked = null;
        for (Telemetry.Health health : healths.flatMap(Stream::ofNullable).toList()) {
            suspects.addAll(health.suspects());
            requireNonNullElse(health.faults(), Map.<String, String>of()).forEach(faults::putIfAbsent);
            if (health.frameChecked() != null && !Boolean.TRUE.equals(frameChecked)) {
                frameChecked = health.frameChecked();
            }
        }
        return new Findings(List.copyOf(suspects), faults, frameChecked);
    }

    /** With what its reader must also know. */
    public Judgement qualify(Judgement judgement) {
        return new Judgement(
                judgement.verdict(),
                judgement.detail()
                        + (Boolean.FALSE.equals(frameChecked) ? "; " + UNCHECKED_FRAME : "")
                        + faults.values().stream()
                                .limit(Judge.MOST_NAMED)
                                .map(fault -> "; " + fault)
                                .collect(Collectors.joining()));
    }
}
