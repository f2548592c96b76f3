package covey.geometry;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Poses over time. */
public record Track(NavigableMap<Double, Pose> poses) {
    public Track() {
        this(new TreeMap<>());
    }

    /** Null outside the track, and inside a gap longer than this. */
    public @Nullable Pose at(double seconds, double longestGapSeconds) {
        Map.Entry<Double, Pose> before = poses.floorEntry(seconds);
        Map.Entry<Double, Pose> after = poses.ceilingEntry(seconds);
        if (before == null || after == null || after.getKey() - before.getKey() > longestGapSeconds) {
            return null;
        }
        return before.getKey().equals(after.getKey())
                ? before.getValue()
                : before.getValue()
                        .toward(after.getValue(), (seconds - before.getKey()) / (after.getKey() - before.getKey()));
    }
}
