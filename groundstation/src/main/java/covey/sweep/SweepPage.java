package covey.sweep;

import covey.fleet.Fleet;
import covey.input.Numbers;
import covey.plot.Chart;
import covey.plot.Html;
import covey.plot.PaperPlot;
import covey.reference.EstimatedFigures;
import covey.reference.Reference;
import covey.score.RunVerdict;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A sweep as one HTML file: the task's error against time and messages, a table of the combinations, and then every other measure. */
public final class SweepPage {
    private static final int MOST_CURVES = 24;
    private static final int MOST_ROWS = 200;

    /** A measure whose values all lie within this share of the largest, or below it, differs only by rounding. */
    private static final double ROUNDING = 1e-9;

    private static final String DRIFT = "mean_drift";
    private static final List<String> TABULATED = List.of(DRIFT, "settled_seconds", "law_messages", "battery_volts");

    /**
     * What the page says of a sweep besides its results.
     *
     * @param method sentences on how the runs were made
     * @param errors the measures that may stand for the task's error. The first that the runs have is used
     * @param boundPerSecond by combination, the factor by which the paper's bound falls in a second, where it holds
     */
    public record Subject(
            String fleet, String method, List<String> errors, IntFunction<@Nullable Double> boundPerSecond) {
        /** A formation is judged by its estimates where it has no goals, or is an experiment on wrong estimates. */
        public static List<String> errorsOf(Fleet fleet) {
            return switch (fleet.rules().task()) {
                case CONSENSUS -> List.of("disagreement");
                case LOCALIZATION -> List.of("localization_rmse_m");
                case FORMATION ->
                    !fleet.locating()
                            ? List.of("localization_rmse_m")
                            : List.of("formation_rmse_m", "localization_rmse_m");
            };
        }
    }

    private final SweepResults results;
    private final SweepPlan plan;
    private final Subject subject;
    private final Overlay overlay;
    private final String error;

    /** The combinations that have figures, the best first. */
    private final List<Integer> ranked;

    /** Of the combinations that are drawn. */
    private final Map<Integer, Map<String, Curve>> curves = new TreeMap<>();

    public SweepPage(SweepResults results, Subject subject, Overlay overlay) {
        this.overlay = overlay;
        this.results = results;
        this.subject = subject;
        plan = results.plan;
        error = subject.errors.stream()
                .filter(results.measures::containsKey)
                .findFirst()
                .orElse(subject.errors.get(0));
        double[] errors = IntStream.range(0, plan.combinations())
                .mapToDouble(this::finalError)
                .toArray();
        // Errors that are only rounding are equal, and then the sooner is the better.
        double[] settled = IntStream.range(0, errors.length)
                .mapToDouble(combination ->
                        results.spreadOf("settled_seconds", combination).median())
                .toArray();
        boolean[] failed = new boolean[errors.length];
        IntStream.range(0, errors.length).forEach(combination -> failed[combination] = hasFailures(combination));
        ranked = IntStream.range(0, errors.length)
                .filter(combination -> Double.isFinite(errors[combination]))
                .boxed()
                .sorted(Comparator.<Integer, Boolean>comparing(combination -> failed[combination])
                        .thenComparingDouble(combination -> Math.max(ROUNDING, errors[combination]))
                        .thenComparingDouble(combination -> settled[combination]))
                .toList();
        ranked.stream()
                .limit(MOST_CURVES)
                .forEach(combination -> curves.put(combination, results.curvesOf(combination)));
    }

    /** A rule that agrees on the wrong value has not done well, so the drift of the mean counts too. */
    private double finalError(int combination) {
        double drift = results.spreadOf(DRIFT, combination).median();
        return Math.hypot(results.spreadOf(error, combination).median(), Double.isNaN(drift) ? 0 : drift);
    }

    private boolean hasFailures(int combination) {
        return Stream.of(RunVerdict.values())
                .anyMatch(verdict ->
                        verdict.isFailure() && results.count(results.runsOf(combination), verdict.word()) > 0);
    }

    public String html() {
        StringBuilder html = new StringBuilder(Html.head("Sweep of " + subject.fleet));
        html.append(againstTime(error, true));
        if (curves.values().stream()
                .flatMap(each -> Stream.ofNullable(each.get(error)))
                .flatMap(curve -> curve.points().stream())
                .anyMatch(point -> point.lawMessages() > 0)) {
            html.append(Html.saveable(
                    error + " against messages", curvePlot(error, true, false).svg()));
        }
        html.append(paragraph(subject.method + (error.startsWith(EstimatedFigures.PREFIX) ? " " + Reference.CAVEAT : "")
                + " A line or a dot is the median of the runs, and its band or bar reaches from their 10% point to their 90% point. Runs that faulted or diverged count only among the verdicts."
                + (ranked.size() > MOST_CURVES
                        ? " The curves are those of the best " + MOST_CURVES + " combinations, and curves.csv has all."
                        : "")));
        html.append(table());
        List<String> others = curves.values().stream()
                .flatMap(each -> each.keySet().stream())
                .distinct()
                .filter(measure -> !measure.equals(error)
                        && !measure.equals("law_messages")
                        && varies(valuesOf(measure, point -> point.spread().median())))
                .toList();
        if (!others.isEmpty()) {
            html.append("<h2>Against time</h2>\n");
            others.forEach(measure -> html.append(againstTime(
                    measure,
                    KeyPlots.spansWidely(
                            valuesOf(measure, point -> point.spread().low()).filter(value -> value != 0)))));
        }
        IntStream.range(0, plan.varied().size())
                .filter(key -> plan.varied().get(key).values().size() > 1)
                .forEach(key -> html.append(againstKey(key)));
        return html.append("</html>\n").toString();
    }

    private static String paragraph(String text) {
        return "<p>" + Chart.escape(text) + "</p>\n";
    }

    private DoubleStream valuesOf(String measure, ToDoubleFunction<Curve.Point> part) {
        return curves.values().stream()
                .flatMap(each -> Stream.ofNullable(each.get(measure)))
                .flatMapToDouble(curve -> Arrays.stream(curve.column(part)));
    }

    private static boolean varies(DoubleStream values) {
        DoubleSummaryStatistics range = values.filter(Double::isFinite).summaryStatistics();
        return range.getMax() - range.getMin() > ROUNDING * Math.max(1, Math.abs(range.getMax()));
    }

    private String againstTime(String measure, boolean logarithmic) {
        return Html.saveable(
                measure + " against time", curvePlot(measure, logarithmic, true).svg());
    }

    private PaperPlot curvePlot(String measure, boolean logarithmic, boolean byTime) {
        PaperPlot plot = new PaperPlot(
                byTime ? "time (s)" : Wording.measure("law_messages"),
                Wording.measure(measure),
                logarithmic,
                List.of());
        List<Runnable> bounds = new ArrayList<>();
        curves.forEach((combination, byMeasure) -> {
            Curve curve = byMeasure.getOrDefault(measure, new Curve(List.of())).whileMostRan();
            double[] x = curve.column(byTime ? Curve.Point::seconds : Curve.Point::lawMessages);
            if (Arrays.stream(x).noneMatch(Double::isFinite)) {
                return;
            }
            String label = Wording.combination(plan, combination, key -> true);
            int place = List.copyOf(curves.keySet()).indexOf(combination);
            PaperPlot.Pen pen = overlay.isEmpty() ? penOf(combination) : new PaperPlot.Pen(place, 0);
            plot.band(label.isEmpty() && !overlay.isEmpty() ? "robots" : label, pen, valuesOf(curve, byTime));
            Curve simulated = overlay.curveOf(combination, measure).whileMostRan();
            if (!simulated.points().isEmpty()) {
                plot.band(
                        label.isEmpty() ? "simulated" : label + ", simulated",
                        new PaperPlot.Pen(place, 1),
                        valuesOf(simulated, byTime));
            }
            Double perSecond = measure.equals(error) ? subject.boundPerSecond.apply(combination) : null;
            if (perSecond != null) {
                double first = curve.points().get(0).spread().mean();
                String name = bounds.isEmpty() ? "the paper's bound" : "";
                bounds.add(() ->
                        plot.guide(name, pen, x, curve.column(point -> first * Math.pow(perSecond, point.seconds()))));
            }
        });
        bounds.forEach(Runnable::run);
        return plot;
    }

    private static PaperPlot.Values valuesOf(Curve curve, boolean byTime) {
        return new PaperPlot.Values(
                curve.column(byTime ? Curve.Point::seconds : Curve.Point::lawMessages),
                curve.column(point -> point.spread().median()),
                curve.column(point -> point.spread().low()),
                curve.column(point -> point.spread().high()));
    }

    /** The first key that varies has the colours, and the others have the dashes. Alone, it has both. */
    private PaperPlot.Pen penOf(int combination) {
        int colours = plan.varied().stream()
                .mapToInt(varied -> varied.values().size())
                .filter(count -> count > 1)
                .findFirst()
                .orElse(1);
        int patterns = plan.combinations() / colours;
        int place = List.copyOf(curves.keySet()).indexOf(combination);
        return patterns == 1 || !PaperPlot.hasPensFor(colours, patterns)
                ? new PaperPlot.Pen(place, place)
                : new PaperPlot.Pen(combination / patterns, combination % patterns);
    }

    private String table() {
        List<String> measures = Stream.of(
                        Stream.of(error),
                        TABULATED.stream(),
                        results.measures.keySet().stream().filter(name -> name.startsWith(RunCurves.RECORD)))
                .flatMap(names -> names)
                .filter(name -> results.measures.containsKey(name)
                        && (name.equals(error) || varies(Arrays.stream(results.measures.get(name)))))
                .toList();
        Integer best = ranked.size() > 1 && !hasFailures(ranked.get(0)) ? ranked.get(0) : null;
        List<Integer> rows = plan.combinations() > MOST_ROWS
                ? ranked.stream().limit(MOST_ROWS).toList()
                : IntStream.range(0, plan.combinations()).boxed().toList();
        return Html.table(
                        Stream.of(
                                        Stream.of(""),
                                        plan.varied().stream().map(varied -> Wording.key(varied.key())),
                                        Stream.of("verdicts"),
                                        measures.stream().map(Wording::measure))
                                .flatMap(cells -> cells)
                                .toList(),
                        rows.stream()
                                .map(combination -> Stream.of(
                                                Stream.of(combination.equals(best) ? "★\u00a0best" : ""),
                                                plan.settingsOf(combination).values().stream(),
                                                Stream.of(verdictsOf(combination)),
                                                measures.stream()
                                                        .map(measure -> results.spreadOf(measure, combination)
                                                                .median())
                                                        .map(median -> median.isNaN() ? "" : Numbers.brief(median)))
                                        .flatMap(cells -> cells)
                                        .toList()))
                + paragraph("Each figure is the median at the end of a run."
                        + (best == null
                                ? ""
                                : " The best row has no failed run, and the least error"
                                        + (results.measures.containsKey(DRIFT)
                                                ? ", counting the drift of the mean."
                                                : "."))
                        + (rows.size() < plan.combinations()
                                ? " These are the best rows, and summary.csv has all."
                                : ""))
                + (results.refusals.isEmpty()
                        ? ""
                        : Html.table(
                                List.of("Refused"), results.refusals().stream().map(List::of)));
    }

    private String verdictsOf(int combination) {
        return SweepResults.VERDICTS.stream()
                .filter(verdict -> results.count(results.runsOf(combination), verdict) > 0)
                .map(verdict -> results.count(results.runsOf(combination), verdict) + "\u00a0" + verdict)
                .collect(Collectors.joining(", "));
    }

    private String againstKey(int key) {
        String name = plan.varied().get(key).key();
        KeyPlots plots = new KeyPlots(results, key);
        return "<h2>At the end, against " + Chart.escape(name) + "</h2>\n"
                + (plots.isPooled() ? paragraph("Each dot pools all values of the other keys.") : "")
                + Stream.concat(Stream.of(error), results.measures.keySet().stream())
                        .distinct()
                        .filter(measure -> results.measures.containsKey(measure)
                                && varies(Arrays.stream(results.measures.get(measure))))
                        .map(measure -> Html.saveable(
                                measure + " against " + name,
                                plots.of(measure, Wording.measure(measure)).svg()))
                        .collect(Collectors.joining())
                + (results.verdicts().values().stream()
                                        .filter(count -> count > 0)
                                        .count()
                                > 1
                        ? Html.saveable(
                                "verdicts against " + name, plots.ofVerdicts().svg())
                        : "");
    }
}
