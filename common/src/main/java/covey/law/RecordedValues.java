package covey.law;

import covey.message.Telemetry;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The numbers that one robot's rule and controller have recorded in this run. */
public final class RecordedValues {
    private final Map<String, Double> latest = new TreeMap<>();
    private final Map<String, Double> unreported = new TreeMap<>();

    /** Gives the end of a sentence if that makes too many names, and otherwise null. */
    public @Nullable String add(@Nullable Map<String, Double> values) {
        if (values == null) {
            return null;
        }
        if (latest.size()
                        + values.keySet().stream()
                                .filter(name -> !latest.containsKey(name))
                                .count()
                > Telemetry.MOST_RECORDS) {
            return "records more than " + Telemetry.MOST_RECORDS + " names";
        }
        latest.putAll(values);
        unreported.putAll(values);
        return null;
    }

    /** The last value of each name. */
    public Map<String, Double> latest() {
        return new TreeMap<>(latest);
    }

    /** Those that have been recorded since this was last asked; null if none has. */
    public @Nullable Map<String, Double> takeUnreported() {
        Map<String, Double> taken = unreported.isEmpty() ? null : new TreeMap<>(unreported);
        unreported.clear();
        return taken;
    }

    public void clear() {
        latest.clear();
        unreported.clear();
    }
}
