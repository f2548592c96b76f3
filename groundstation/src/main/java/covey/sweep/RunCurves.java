package covey.sweep;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import covey.message.Json;
import covey.score.Score;
import covey.simulation.Outcome;
import covey.trial.Entry;
import covey.trial.TrialSink;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One run's figures and recorded values at even times from its start. Each is the latest that the run's log holds at that time,
 * and a recorded value is the mean over the scored robots.
 */
public final class RunCurves implements TrialSink {
    static final String RECORD = "record.";
    private static final double ROUNDING_SECONDS = 1e-6;

    private final TrialSink log;
    private final Set<String> unscored;
    private final int mostPoints;
    private final Map<String, Map<String, Double>> recorded = new TreeMap<>();
    private List<Map<String, Double>> points = new ArrayList<>();
    private Map<String, Double> estimated = Map.of();
    private Score latest = Score.NONE;
    private double stepSeconds;
    private double startSeconds;
    private boolean marked;

    /** It passes every entry on to the log. A run that lasts much longer than expected has its step doubled. */
    public RunCurves(double expectedSeconds, int steps, Set<String> unscored, TrialSink log) {
        this.log = log;
        this.unscored = unscored;
        stepSeconds = expectedSeconds / steps;
        mostPoints = 2 * steps;
    }

    @Override
    public void write(Entry entry) {
        if (entry instanceof Entry.RunMark mark && mark.begins() && !marked) {
            marked = true;
            startSeconds = mark.seconds();
            points.clear();
            recorded.clear();
        } else if (entry instanceof Entry.Scored scored) {
            fillUntil(scored.seconds() - startSeconds - ROUNDING_SECONDS);
            latest = scored.score();
        } else if (entry instanceof Entry.Recorded value && !unscored.contains(value.robot())) {
            fillUntil(value.seconds() - startSeconds - ROUNDING_SECONDS);
            recorded.computeIfAbsent(value.name(), name -> new TreeMap<>()).put(value.robot(), value.value());
        }
        log.write(entry);
    }

    /** Takes figures that the log does not hold, after the score of the same time. */
    void estimate(Map<String, Double> figures) {
        estimated = figures;
    }

    private void fillUntil(double seconds) {
        while (points.size() * stepSeconds <= seconds) {
            points.add(present());
            if (points.size() > mostPoints) {
                List<Map<String, Double>> all = points;
                points = IntStream.rangeClosed(0, mostPoints / 2)
                        .mapToObj(index -> all.get(2 * index))
                        .collect(Collectors.toCollection(ArrayList::new));
                stepSeconds *= 2;
            }
        }
    }

    /** Each measure as it stands after the latest entry. */
    Map<String, Double> present() {
        Map<String, Double> point = new LinkedHashMap<>();
        List<@Nullable Number> figures = latest.figures();
        for (int index = 0; index < figures.size(); index++) {
            Number figure = figures.get(index);
            if (figure != null) {
                point.put(Score.NAMES.get(index), figure.doubleValue());
            }
        }
        point.putAll(estimated);
        recorded.forEach((name, byRobot) -> point.put(RECORD + name, mean(byRobot.values())));
        return point;
    }

    private static double mean(Collection<Double> values) {
        return values.stream().mapToDouble(value -> value).average().orElseThrow();
    }

    /** The run's row of a sweep: its outcome, with the last of each recorded value. */
    public ObjectNode rowOf(Outcome outcome) {
        ObjectNode row = Json.MAPPER.valueToTree(outcome);
        Map<String, List<Double>> last = new TreeMap<>();
        requireNonNullElse(outcome.records(), Map.<String, Map<String, Double>>of())
                .forEach((robot, values) -> {
                    if (!unscored.contains(robot)) {
                        values.forEach((name, value) -> last.computeIfAbsent(name, unused -> new ArrayList<>())
                                .add(value));
                    }
                });
        last.forEach((name, values) -> row.put(RECORD + name, mean(values)));
        return withCurves(row, outcome.seconds());
    }

    /** Adds the curves of a run that lasted this long to its row. */
    public ObjectNode withCurves(ObjectNode row, double seconds) {
        fillUntil(seconds + ROUNDING_SECONDS);
        ObjectNode curves = row.putObject(SweepJournal.CURVES)
                .put("step_seconds", stepSeconds)
                .putObject("measures");
        points.stream().flatMap(point -> point.keySet().stream()).distinct().forEach(measure -> {
            ArrayNode values = curves.putArray(measure);
            points.forEach(point ->
                    values.add(Double.isFinite(point.getOrDefault(measure, Double.NaN)) ? point.get(measure) : null));
        });
        return row;
    }

    @Override
    public @Nullable String trouble() {
        return log.trouble();
    }

    @Override
    public boolean takesInputs() {
        return log.takesInputs();
    }
}
