package covey.estimation.locating;

import covey.fleet.Prior;
import covey.geometry.Pose;
import covey.geometry.Vector;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a search came to.
 *
 * @param frame where the scan's frame lies in the fleet's; absent if that is not known
 * @param markAgrees whether the robot's own mark is among the sources that agree
 * @param checked false if that rests on one source
 * @param split the robots and landmarks to check, where the evidence is divided
 * @param wrongLandmarks where each is seen
 */
public record SearchResult(
        @Nullable Prior frame,
        boolean markAgrees,
        boolean checked,
        List<String> split,
        Map<String, Vector> wrongLandmarks) {
    public static final SearchResult NONE = split(List.of());

    static SearchResult split(Collection<String> names) {
        return new SearchResult(
                null, false, false, names.stream().distinct().sorted().toList(), Map.of());
    }

    static SearchResult onTrust(Pose mark) {
        return new SearchResult(new Prior(mark, 0, 0), true, false, List.of(), Map.of());
    }
}
