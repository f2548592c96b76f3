package covey.trial;

import covey.geometry.Vector;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** What controllers recorded, thinned to what a plot can show: by name, then by robot, the pairs of a time and a value. */
public final class RecordedSeries {
    private static final int MOST_POINTS = 1000;
    private static final int MOST_SERIES = 512;

    private static final class Series {
        final List<Vector> points = new ArrayList<>();
        long offered;
        long stride = 1;
    }

    private final Map<String, Map<String, Series>> series = new TreeMap<>();
    private int count;

    public static RecordedSeries of(TrialReader trial) {
        RecordedSeries all = new RecordedSeries();
        trial.eachRecord(all::add);
        return all;
    }

    public void add(Entry.Recorded recorded) {
        Series own = series.getOrDefault(recorded.name(), Map.of()).get(recorded.robot());
        if (own == null && count < MOST_SERIES) {
            own = new Series();
            series.computeIfAbsent(recorded.name(), name -> new TreeMap<>()).put(recorded.robot(), own);
            count++;
        }
        if (own != null && own.offered++ % own.stride == 0) {
            own.points.add(Vector.of(recorded.seconds(), recorded.value()));
            if (own.points.size() > MOST_POINTS) {
                List<Vector> half = IntStream.rangeClosed(0, MOST_POINTS / 2)
                        .map(index -> 2 * index)
                        .mapToObj(own.points::get)
                        .toList();
                own.points.clear();
                own.points.addAll(half);
                own.stride *= 2;
            }
        }
    }

    public Map<String, Map<String, List<Vector>>> byName() {
        Map<String, Map<String, List<Vector>>> copy = new TreeMap<>();
        series.forEach((name, robots) -> robots.forEach((robot, own) ->
                copy.computeIfAbsent(name, unused -> new TreeMap<>()).put(robot, List.copyOf(own.points))));
        return copy;
    }
}
