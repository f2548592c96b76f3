package covey.sweep;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import covey.input.Numbers;
import covey.plot.Chart;
import covey.plot.Html;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A sweep as one HTML file: each measure against each varied key, and the share of each verdict. */
public final class SweepPage {
    /** With more combinations of the other keys than this, their runs are pooled. */
    private static final int MOST_LINES = 7;
    /** Values that span more than this factor get a logarithmic axis or, along x, even steps. */
    private static final double WIDE_SPAN = 50;

    private static final int MOST_POINTS = 500;
    private static final List<String> FIRST = List.of(
            "mean_localization_rmse_m",
            "localization_rmse_m",
            "formation_rmse_m",
            "disagreement",
            "messages_per_robot_per_s",
            "exchanges",
            "settled_seconds");

    private final SweepResults results;
    private final SweepPlan plan;

    public SweepPage(SweepResults results) {
        this.results = results;
        plan = results.plan;
    }

    public String html(String fleet, String method) {
        StringBuilder html = new StringBuilder(Html.head("Sweep of " + fleet))
                .append("<p>")
                .append(
                        Chart.escape(
                                method + " Each combination ran on seeds " + plan.firstSeed() + " to "
                                        + (plan.firstSeed() + plan.runs() - 1)
                                        + ". A dot is the median of the runs that have that measure, and its bar reaches from their 10% point to their 90% point. Runs that faulted or diverged count only among the verdicts."))
                .append("</p>\n");
        html.append(Html.table(
                List.of("Verdict", "Rows"),
                results.verdicts().entrySet().stream()
                        .filter(count -> count.getValue() > 0)
                        .map(count -> List.of(count.getKey(), count.getValue().toString()))));
        if (!results.refusals.isEmpty()) {
            html.append(
                    Html.table(List.of("Refused"), results.refusals().stream().map(List::of)));
        }
        for (int key = 0; key < plan.varied().size(); key++) {
            String name = plan.varied().get(key).key();
            html.append("<h2>Against ").append(Chart.escape(name)).append("</h2>\n");
            for (String measure : Stream.concat(
                            FIRST.stream().filter(results.measures::containsKey), results.measures.keySet().stream())
                    .distinct()
                    .toList()) {
                html.append(Html.saveable(measure + " against " + name, measureChart(measure, key)));
            }
            html.append(Html.saveable("verdicts against " + name, verdictChart(key)));
        }
        return html.append("</html>\n").toString();
    }

    /** For each line's name, the combinations at each of the key's values. */
    private Map<String, Map<Integer, List<Integer>>> lines(int key, boolean pooled) {
        Map<String, Map<Integer, List<Integer>>> lines = new LinkedHashMap<>();
        for (int combination = 0; combination < plan.combinations(); combination++) {
            Map<String, String> others = pooled ? new HashMap<>() : plan.settingsOf(combination);
            others.remove(plan.varied().get(key).key());
            String name = others.entrySet().stream()
                    .map(other -> other.getKey().replaceFirst(".*\\.", "") + " " + other.getValue())
                    .collect(Collectors.joining(", "));
            lines.computeIfAbsent(name, unused -> new TreeMap<>())
                    .computeIfAbsent(plan.valueIndex(combination, key), unused -> new ArrayList<>())
                    .add(combination);
        }
        return lines;
    }

    private IntStream runsOf(List<Integer> combinations) {
        return combinations.stream().flatMapToInt(results::runsOf);
    }

    private Chart measureChart(String measure, int key) {
        double[] measured = requireNonNull(results.measures.get(measure));
        // A rule that has diverged ends with figures that would flatten all the others.
        double[] values = IntStream.range(0, measured.length)
                .mapToDouble(run -> results.hasBrokenDown(run) ? Double.NaN : measured[run])
                .toArray();
        DoubleSummaryStatistics range =
                Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
        boolean pooled = plan.combinations() / plan.varied().get(key).values().size() > MOST_LINES;
        Chart chart = chart(
                measure + (pooled ? ", over all values of the other keys" : ""),
                key,
                range.getMin() >= 0
                                && range.getMax() > WIDE_SPAN * range.getMin()
                                && Arrays.stream(values).noneMatch(value -> value == 0)
                        ? Chart.Scale.LOGARITHMIC
                        : Chart.Scale.LINEAR);
        lines(key, pooled).forEach((name, points) -> {
            List<SweepResults.Spread> spreads = shown(key)
                    .mapToObj(index -> SweepResults.Spread.of(
                            runsOf(requireNonNull(points.get(index))).mapToDouble(run -> values[run])))
                    .toList();
            chart.spread(
                    name,
                    across(key),
                    spreads.stream().mapToDouble(SweepResults.Spread::median).toArray(),
                    spreads.stream().mapToDouble(SweepResults.Spread::low).toArray(),
                    spreads.stream().mapToDouble(SweepResults.Spread::high).toArray());
        });
        return chart;
    }

    private Chart verdictChart(int key) {
        Chart chart = chart("share of each verdict", key, Chart.Scale.LINEAR);
        Map<Integer, List<Integer>> points = requireNonNull(lines(key, true).get(""));
        for (String verdict : SweepResults.VERDICTS) {
            double[] shares = shown(key)
                    .mapToDouble(index -> requireNonNull(points.get(index)).stream()
                            .mapToDouble(combination -> share(combination, verdict))
                            .average()
                            .orElseThrow())
                    .toArray();
            if (Arrays.stream(shares).anyMatch(share -> share > 0)) {
                chart.spread(verdict, across(key), shares, shares, shares);
            }
        }
        return chart.thin("", new double[] {across(key)[0], across(key)[0]}, new double[] {0, 1});
    }

    /** A combination that was refused outright has one row. */
    private double share(int combination, String verdict) {
        return (double) results.count(results.runsOf(combination), verdict)
                / SweepResults.VERDICTS.stream()
                        .mapToLong(each -> results.count(results.runsOf(combination), each))
                        .sum();
    }

    /** The places of the values that are plotted, in rising order where they are numbers. */
    private IntStream shown(int key) {
        List<String> values = plan.varied().get(key).values();
        return IntStream.range(0, values.size())
                .filter(index -> index % (1 + values.size() / MOST_POINTS) == 0)
                .boxed()
                .sorted(Comparator.comparingDouble(
                        index -> requireNonNullElse(Numbers.parse(values.get(index)), Double.NaN)))
                .mapToInt(index -> index);
    }

    /** Null where they are not numbers, or would crowd one end of an axis. */
    private double @Nullable [] numbers(int key) {
        double[] numbers = shown(key)
                .mapToDouble(index -> requireNonNullElse(
                        Numbers.parse(plan.varied().get(key).values().get(index)), Double.NaN))
                .toArray();
        double least = Arrays.stream(numbers).filter(value -> value > 0).min().orElse(1);
        return Arrays.stream(numbers).allMatch(value -> value <= Math.max(WIDE_SPAN, 2 * numbers.length) * least)
                ? numbers
                : null;
    }

    private double[] across(int key) {
        return requireNonNullElse(
                numbers(key),
                IntStream.range(0, (int) shown(key).count()).asDoubleStream().toArray());
    }

    private Chart chart(String title, int key, Chart.Scale scale) {
        SweepPlan.Varied varied = plan.varied().get(key);
        return new Chart(title, varied.key(), "", scale)
                .categories(
                        numbers(key) != null
                                ? List.of()
                                : shown(key).mapToObj(varied.values()::get).toList());
    }
}
