package covey.replay;

import static java.util.Objects.requireNonNull;

import covey.fleet.Fleet;
import java.util.List;
import java.util.Map;

/**
 * A recording that is ready to be played to robots.
 *
 * @param unusable how many measurements were left out
 * @param warnings why, where the format can say
 */
record Playback(
        String name,
        Fleet fleet,
        Map<String, RecordedRobot> robots,
        double seconds,
        long unusable,
        List<String> warnings) {
    static final double LONGEST_SECONDS = 86_400;

    RecordedRobot robot(String id) {
        return requireNonNull(robots.get(id));
    }
}
