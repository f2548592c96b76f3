package covey.export;

import static covey.plot.Chart.escape;
import static covey.plot.Html.saveable;
import static covey.plot.Html.table;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import covey.fleet.Task;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.input.Numbers;
import covey.plot.Chart;
import covey.plot.Html;
import covey.reference.EstimatedError;
import covey.reference.Reference;
import covey.room.Arena;
import covey.room.Room;
import covey.score.RobotSnapshot;
import covey.score.RunVerdict;
import covey.score.Score;
import covey.trial.Entry;
import covey.trial.Field;
import covey.trial.Summary;
import covey.trial.TrialReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One HTML file that needs nothing else: figures, plots that can be saved as SVG, events and the configuration. */
public final class Report {
    private static final int PATH_POINTS = 20_000;
    /** A smaller figure is rounding, or far below what any robot can do. */
    private static final double LEAST_SHOWN = 1e-6;

    private final TrialReader trial;
    private final Summary summary;
    private final @Nullable EstimatedError estimated;

    public Report(TrialReader trial, @Nullable Reference reference) {
        estimated = reference == null ? null : EstimatedError.of(trial, reference);
        this.trial = trial;
        summary = Summary.of(trial);
    }

    public Summary summary() {
        return summary;
    }

    /** Null for a trial that cannot be scored without truth. */
    public @Nullable EstimatedError estimated() {
        return estimated;
    }

    public String html() {
        String title = String.valueOf(trial.file().getFileName()).replaceFirst("\\.[^.]*$", "");
        return Html.head(title) + "<p>"
                + Stream.ofNullable(trial.incompleteness())
                        .map(warning -> "<b>" + escape(warning) + "</b> ")
                        .collect(Collectors.joining())
                + (summary.simulated() ? "<b>Simulated.</b> " : "")
                + (trial.fact("sightings").isEmpty()
                        ? ""
                        : "<b>The sightings were " + escape(trial.fact("sightings")) + ".</b> ")
                + escape("A trial of " + trial.fact("fleet") + " · "
                        + trial.fact("started").replaceFirst("\\.\\d+", "") + " · " + trial.fact("source") + " · Covey "
                        + trial.fact("covey"))
                + "</p>\n" + notes() + verdict() + figures() + runs()
                + (estimated == null ? "" : estimatedError(estimated)) + plots()
                + records()
                + "<h2>Robots</h2>"
                + table(
                        List.of("Robot", "Samples", "RMSE, m", "Worst error, m", "Residual, m"),
                        summary.robots().stream()
                                .map(robot -> List.of(
                                        robot.id(),
                                        String.valueOf(robot.samples()),
                                        figure(robot.rmseM()),
                                        figure(robot.worstM()),
                                        figure(robot.residualM()))))
                + "<h2>Commands, events and notes</h2>"
                + table(
                        List.of("Seconds", "Kind", "Robot", "What"),
                        summary.events().stream()
                                .map(event -> List.of(
                                        "%.1f".formatted(event.seconds()),
                                        event.kind().name().toLowerCase(Locale.ROOT),
                                        requireNonNullElse(event.robot(), ""),
                                        event.text())))
                + "<h2>Fleet file</h2><pre>" + escape(trial.fact("fleet_file"))
                + (trial.fact("controller").isEmpty()
                        ? ""
                        : "</pre><h2>Controller</h2><pre>" + escape(trial.fact("controller")))
                + (trial.fact("rule").isEmpty() ? "" : "</pre><h2>Gossip rule</h2><pre>" + escape(trial.fact("rule")))
                + "</pre></html>\n";
    }

    private String notes() {
        return summary.events().stream()
                .filter(event -> event.kind() == Entry.Kind.NOTE)
                .map(note -> "<p style='white-space:pre-wrap'><b>Note at " + Math.round(note.seconds()) + " s:</b> "
                        + escape(note.text()) + "</p>\n")
                .collect(Collectors.joining());
    }

    private String runs() {
        return summary.runs().isEmpty()
                ? ""
                : "<h2>Runs</h2><p>The verdict and the final figures above are the last run's. The gains here are those that each run began with, which may differ from the fleet file's.</p>"
                        + table(
                                List.of(
                                        "Start, s",
                                        "Stop, s",
                                        "RMSE, m",
                                        "Final formation RMSE, m",
                                        "Gains",
                                        "Verdict"),
                                summary.runs().stream()
                                        .map(run -> List.of(
                                                figure(run.startSeconds()),
                                                figure(run.endSeconds()),
                                                figure(run.rmseM()),
                                                figure(run.last().formationRmseM()),
                                                run.parameters() == null
                                                        ? "–"
                                                        : run.parameters().entrySet().stream()
                                                                .map(each -> each.getKey() + " "
                                                                        + Numbers.plain(each.getValue()))
                                                                .collect(Collectors.joining(", ")),
                                                requireNonNullElse(run.verdict(), "–"))));
    }

    private String verdict() {
        String text = summary.verdict();
        boolean failed = Stream.of(RunVerdict.values())
                .anyMatch(verdict -> verdict.isFailure() && String.valueOf(text).startsWith(verdict.word()));
        return text == null
                ? ""
                : "<h2" + (failed ? " style='color:#b3261e'" : "") + ">Verdict: " + escape(text.split(": ", 2)[0])
                        + "</h2><p>" + escape(text.replaceFirst("^\\w+: ", "")) + "</p>\n";
    }

    private String figures() {
        Map<String, @Nullable Double> figures = new LinkedHashMap<>();
        figures.put("Duration, s", summary.runningSeconds());
        figures.put("Localization RMSE over all runs, m", summary.rmseM());
        figures.put("The same after aligning each moment, m", summary.alignedRmseM());
        figures.put("Final localization RMSE, m", summary.last().localizationRmseM());
        figures.put(
                "Final distance of the gossip law from navigation, m",
                summary.last().lawErrorM());
        figures.put("Final formation RMSE, m", summary.last().formationRmseM());
        figures.put("Final disagreement", summary.last().disagreement());
        figures.put("Final residual, m", summary.last().residualM());
        figures.put("Final stated uncertainty, m", summary.last().statedStdM());
        String caveat = summary.rmseM() == null && summary.field().task() != Task.CONSENSUS
                ? "<p>This trial has no truth, so its error is not measured. Residuals and stated uncertainty are the robots' own view.</p>"
                : "";
        String truth = trial.fact("truth").isEmpty() ? "" : "<p>Truth: " + escape(trial.fact("truth")) + "</p>";
        return caveat
                + truth
                + table(
                        List.of("Figure", "Value"),
                        figures.entrySet().stream()
                                .filter(entry -> entry.getValue() != null)
                                .map(entry -> List.of(entry.getKey(), figure(entry.getValue()))));
    }

    private String estimatedError(EstimatedError error) {
        Chart history = new Chart("Estimated localization error", "time, s", "estimated RMSE, m", Chart.Scale.LINEAR)
                .series("estimated", column(error.history(), 0), column(error.history(), 1));
        Chart tracks = map("Reference tracks, estimated");
        error.tracks().forEach((id, track) -> tracks.line(id, column(track, 1), column(track, 2)));
        return "<h2>Estimated localization error</h2><p>The estimated RMSE is <b>"
                + Numbers.brief(error.estimatedRmseM()) + " m</b>, and probably from "
                + figure(error.estimatedRangeM().get(0)) + " to "
                + figure(error.estimatedRangeM().get(1)) + " m. The reference track itself is uncertain by "
                + Numbers.brief(error.referenceStdM()) + " m. " + escape(error.caveat()) + "</p>"
                + error.notes().stream()
                        .map(note -> "<p style='color:#b3261e'>" + escape(note) + "</p>")
                        .collect(Collectors.joining())
                + table(
                        List.of("Robot", "Estimated RMSE, m", "Estimated worst error, m"),
                        error.robots().stream()
                                .map(robot ->
                                        List.of(robot.id(), figure(robot.estimatedRmseM()), figure(robot.worstM()))))
                + saveable("Estimated error", history) + saveable("Reference tracks", tracks);
    }

    private static double[] column(List<Vector> rows, int column) {
        return rows.stream().mapToDouble(row -> row.get(column)).toArray();
    }

    private String plots() {
        return plot(
                        "Localization error",
                        "RMSE, m",
                        Map.of("raw", Score::localizationRmseM, "after alignment", Score::alignedRmseM))
                + plot(
                        "The gossip law against navigation",
                        "RMS distance, m",
                        Map.of("estimated error", Score::lawErrorM))
                + plot("Formation error", "RMSE, m", Map.of("true", Score::formationRmseM))
                + plot("Total bearing error", "m²", Map.of("Σ‖A(x̂j − x̂i)‖²", Score::bearingError))
                + plot("Disagreement", "root mean square", Map.of("all robots", Score::disagreement))
                + plot(
                        "The robots' own view",
                        "m",
                        Map.of(
                                "residual",
                                Score::residualM,
                                "stated uncertainty",
                                Score::statedStdM,
                                "distance to goals",
                                Score::goalDistanceM))
                + (summary.field().dimension() < 2 || summary.robots().isEmpty() ? "" : paths());
    }

    private String records() {
        StringBuilder html = new StringBuilder();
        summary.records().forEach((name, robots) -> {
            Chart chart = new Chart(name + ", as recorded", "time, s", name, Chart.Scale.LINEAR);
            robots.forEach((robot, points) -> chart.series(robot, column(points, 0), column(points, 1)));
            html.append(saveable(name, chart));
        });
        return html.toString();
    }

    private String plot(String title, String unit, Map<String, Function<Score, @Nullable Double>> series) {
        double[] seconds =
                summary.scores().stream().mapToDouble(Entry.Scored::seconds).toArray();
        Map<String, double[]> known = new TreeMap<>(Comparator.reverseOrder());
        series.forEach((name, figure) -> known.put(
                name,
                summary.scores().stream()
                        .mapToDouble(scored -> requireNonNullElse(figure.apply(scored.score()), Double.NaN))
                        .map(value -> value < LEAST_SHOWN ? Double.NaN : value)
                        .toArray()));
        known.values().removeIf(values -> Arrays.stream(values).noneMatch(value -> value > 0));
        Chart chart = new Chart(title, "time, s", unit, Chart.Scale.LOGARITHMIC);
        known.forEach((name, values) -> chart.series(name, seconds, values));
        return known.isEmpty() ? "" : saveable(title, chart);
    }

    private String paths() {
        double periodSeconds = summary.seconds() * summary.robots().size() / PATH_POINTS;
        Map<String, List<Entry.Sample>> paths = new LinkedHashMap<>();
        summary.robots().forEach(robot -> paths.put(robot.id(), new ArrayList<>()));
        trial.eachEstimate(sample -> {
            List<Entry.Sample> path = requireNonNull(paths.get(sample.snapshot().robot()));
            if (path.isEmpty() || sample.seconds() >= path.get(path.size() - 1).seconds() + periodSeconds) {
                path.add(sample);
            }
        });
        Chart chart = map(summary.rmseM() == null ? "Estimated paths" : "Estimated paths, and the true ones dashed");
        paths.forEach((id, path) -> chart.line(
                        id,
                        axis(path, 0, snapshot -> snapshot.estimate().pose()),
                        axis(path, 1, snapshot -> snapshot.estimate().pose()))
                .dashed("", axis(path, 0, RobotSnapshot::truth), axis(path, 1, RobotSnapshot::truth)));
        return saveable("Paths", chart);
    }

    private Chart map(String title) {
        Chart chart = new Chart(title, "x, m", "y, m", Chart.Scale.MAP);
        Field field = summary.field();
        Arena arena = field.arena();
        if (arena != null) {
            // A point that is not a number parts one line from the next.
            List<Vector> edge = arena.outline().stream()
                    .flatMap(line -> Stream.concat(line.stream(), Stream.of(Vector.of(Double.NaN, Double.NaN))))
                    .toList();
            chart.thin(
                    "arena",
                    edge.stream().mapToDouble(Vector::x).toArray(),
                    edge.stream().mapToDouble(Vector::y).toArray());
        }
        field.obstacles().forEach(obstacle -> addOutline(chart, obstacle));
        field.landmarks()
                .forEach((id, at) -> addOutline(
                        chart,
                        new Room.Obstacle(
                                List.of(at.resized(2)), field.diametersMetres().getOrDefault(id, 0.0) / 2)));
        return chart;
    }

    private static void addOutline(Chart chart, Room.Obstacle obstacle) {
        List<Vector> outline = obstacle.corners().size() > 1
                ? obstacle.corners()
                : IntStream.range(0, 36)
                        .mapToObj(step -> obstacle.corners()
                                .get(0)
                                .plusScaled(
                                        obstacle.radiusMetres(),
                                        Rotation.ofDegrees(10.0 * step).direction()))
                        .toList();
        chart.area(
                outline.stream().mapToDouble(Vector::x).toArray(),
                outline.stream().mapToDouble(Vector::y).toArray());
    }

    private static double[] axis(List<Entry.Sample> path, int axis, Function<RobotSnapshot, @Nullable Pose> which) {
        return path.stream()
                .map(sample -> which.apply(sample.snapshot()))
                .mapToDouble(pose -> pose == null ? Double.NaN : pose.position().get(axis))
                .toArray();
    }

    private static String figure(@Nullable Double value) {
        return value == null
                ? "–"
                : value > 0 && value < LEAST_SHOWN
                        ? "under 0.000001"
                        : value >= 100 && value < 1e9 ? String.valueOf(Math.round(value)) : Numbers.brief(value);
    }
}
