package covey.trial;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** When a trial's fleet was running. Figures count only those times, so that nothing which is done afterwards changes them. */
public final class Runs {
    /** One that was never stopped has no end, and no verdict of its own. */
    public record Run(
            double startSeconds,
            double endSeconds,
            @Nullable String verdict,
            @Nullable Map<String, Double> parameters) {
        public boolean holds(double seconds) {
            return seconds > startSeconds && seconds <= endSeconds;
        }
    }

    private final NavigableMap<Double, Run> byStart = new TreeMap<>();

    public synchronized void add(Entry.RunMark mark) {
        if (mark.begins()) {
            byStart.put(mark.seconds(), new Run(mark.seconds(), Double.POSITIVE_INFINITY, null, mark.parameters()));
        } else if (!byStart.isEmpty()) {
            byStart.put(
                    byStart.lastKey(),
                    new Run(
                            byStart.lastKey(),
                            mark.seconds(),
                            mark.verdict(),
                            byStart.lastEntry().getValue().parameters()));
        }
    }

    public synchronized List<Run> all() {
        return List.copyOf(byStart.values());
    }

    /** Minus infinity before the first. */
    synchronized double startBefore(double seconds) {
        return requireNonNullElse(byStart.lowerKey(seconds), Double.NEGATIVE_INFINITY);
    }

    /** A log with no runs, as of a replay or of an earlier release, counts whole. */
    public synchronized boolean holds(double seconds) {
        Map.Entry<Double, Run> latest = byStart.lowerEntry(seconds);
        return byStart.isEmpty() || (latest != null && latest.getValue().holds(seconds));
    }
}
