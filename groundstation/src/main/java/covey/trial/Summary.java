package covey.trial;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonProperty;
import covey.geometry.Vector;
import covey.score.Score;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A trial in figures. Each RMSE pools all robots over all of the runs' time that has truth.
 *
 * @param seconds until the end of its last run
 * @param scores thinned to what a plot can show
 * @param last as the latest run ended
 * @param verdict the last that was logged, with its sentence
 * @param records what controllers recorded: by name and robot, pairs of a time and a value
 */
public record Summary(
        Field field,
        Map<String, String> facts,
        double seconds,
        @Nullable Double rmseM,
        @Nullable Double alignedRmseM,
        Score last,
        List<RobotSummary> robots,
        List<Entry.Scored> scores,
        List<Entry.Event> events,
        @Nullable String verdict,
        boolean hasInputs,
        List<RunSummary> runs,
        Map<String, Map<String, List<Vector>>> records,
        boolean simulated) {

    /** From a start to its stop. One that was never stopped has no end. The parameters are those that it began with. */
    public record RunSummary(
            double startSeconds,
            @Nullable Double endSeconds,
            @Nullable String verdict,
            @Nullable Double rmseM,
            Score last,
            @Nullable Map<String, Double> parameters) {}

    /** How long the fleet ran, over all runs. */
    @JsonProperty(access = JsonProperty.Access.READ_ONLY)
    public double runningSeconds() {
        return runs.isEmpty()
                ? seconds
                : runs.stream()
                        .mapToDouble(run -> requireNonNullElse(run.endSeconds, seconds) - run.startSeconds)
                        .sum();
    }

    private static final int MOST_PLOTTED = 1500;

    public record RobotSummary(
            String id,
            long samples,
            @Nullable Double rmseM,
            @Nullable Double worstM,
            double residualM) {}

    public static Summary of(TrialReader trial) {
        Runs runs = trial.runs();
        ErrorPool errors = ErrorPool.of(trial);
        double seconds = trial.scoredSeconds();
        List<Entry.Scored> scores = trial.scores().stream()
                .filter(scored -> runs.all().isEmpty() || scored.seconds() <= seconds || runs.holds(scored.seconds()))
                .toList();
        var aligned = scores.stream()
                .filter(scored -> runs.holds(scored.seconds()))
                .flatMap(scored -> Stream.ofNullable(scored.score().alignedRmseM()))
                .mapToDouble(error -> error * error)
                .summaryStatistics();
        List<Entry.Event> events = trial.events();
        String verdict = trial.verdict();
        List<Runs.Run> all = runs.all();
        int stride = 1 + scores.size() / MOST_PLOTTED;
        return new Summary(
                trial.field(),
                trial.facts(),
                seconds,
                errors.rmseMetres(),
                root(aligned),
                lastOf(scores, runs::holds),
                robots(trial, runs, errors),
                IntStream.range(0, scores.size())
                        .filter(index -> index % stride == 0)
                        .mapToObj(scores::get)
                        .toList(),
                events,
                verdict,
                trial.inputCount() > 0,
                // A simulator adds its own verdict on the last run, which knows the truth.
                all.stream()
                        .map(run -> new RunSummary(
                                run.startSeconds(),
                                Double.isFinite(run.endSeconds()) ? run.endSeconds() : null,
                                run.equals(all.get(all.size() - 1)) ? verdict : run.verdict(),
                                errors.rmseMetres(run),
                                lastOf(scores, run::holds),
                                run.parameters()))
                        .toList(),
                RecordedSeries.of(trial).byName(),
                trial.fact("source").matches("(sim|demo)\\b.*")
                        || events.stream()
                                .anyMatch(event -> event.kind() == Entry.Kind.PRESENCE
                                        && event.text().endsWith("simulated devices")
                                        && trial.fact("source").equals("station")));
    }

    private static Score lastOf(List<Entry.Scored> scores, DoublePredicate counted) {
        return scores.stream()
                .filter(scored -> counted.test(scored.seconds()))
                .reduce((earlier, later) -> later)
                .map(Entry.Scored::score)
                .orElse(Score.NONE);
    }

    private static List<RobotSummary> robots(TrialReader trial, Runs runs, ErrorPool errors) {
        Map<String, DoubleSummaryStatistics> residuals =
                new TreeMap<>(Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder()));
        trial.eachSample(sample -> {
            DoubleSummaryStatistics squares =
                    residuals.computeIfAbsent(sample.snapshot().robot(), id -> new DoubleSummaryStatistics());
            if (runs.holds(sample.seconds())) {
                squares.accept(Math.pow(sample.snapshot().estimate().residualMetres(), 2));
            }
        });
        return residuals.entrySet().stream()
                .map(robot -> new RobotSummary(
                        robot.getKey(),
                        robot.getValue().getCount(),
                        errors.rmseMetres(robot.getKey()),
                        errors.worstMetres(robot.getKey()),
                        Math.sqrt(robot.getValue().getAverage())))
                .toList();
    }

    private static @Nullable Double root(DoubleSummaryStatistics squares) {
        return squares.getCount() == 0 ? null : Math.sqrt(squares.getAverage());
    }
}
