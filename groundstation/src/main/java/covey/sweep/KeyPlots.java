package covey.sweep;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import covey.input.Numbers;
import covey.plot.PaperPlot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The plots of what runs ended with, against one varied key. */
final class KeyPlots {
    /** With more combinations of the other keys than this, their runs are pooled. */
    private static final int MOST_LINES = 7;

    /** Values that span more than this factor get a logarithmic axis or, along x, even steps. */
    private static final double WIDE_SPAN = 50;

    private static final int MOST_POINTS = 500;
    private static final int MOST_CATEGORIES = 24;

    private final SweepResults results;
    private final SweepPlan plan;
    private final int key;
    private final SweepPlan.Varied varied;

    /** The places of the values that are plotted, in rising order where they are numbers. */
    private final List<Integer> shown;

    private final boolean isQuantity;
    private final boolean isEvenlySpaced;

    KeyPlots(SweepResults results, int key) {
        this.results = results;
        this.key = key;
        plan = results.plan;
        varied = plan.varied().get(key);
        double[] numbers = varied.values().stream()
                .mapToDouble(value -> requireNonNullElse(Numbers.parse(value), Double.NaN))
                .toArray();
        double least = Arrays.stream(numbers).filter(value -> value > 0).min().orElse(1);
        isQuantity = Arrays.stream(numbers).allMatch(Double::isFinite);
        isEvenlySpaced =
                !Arrays.stream(numbers).allMatch(value -> value <= Math.max(WIDE_SPAN, 2 * numbers.length) * least);
        shown = IntStream.range(0, numbers.length)
                .filter(index ->
                        index % (1 + (numbers.length - 1) / (isEvenlySpaced ? MOST_CATEGORIES : MOST_POINTS)) == 0)
                .boxed()
                .sorted(Comparator.comparingDouble(index -> isQuantity ? numbers[index] : index))
                .toList();
    }

    static boolean spansWidely(DoubleStream values) {
        DoubleSummaryStatistics range = values.filter(Double::isFinite).summaryStatistics();
        return range.getMin() > 0 && range.getMax() > WIDE_SPAN * range.getMin();
    }

    boolean isPooled() {
        return plan.combinations() / varied.values().size() > MOST_LINES;
    }

    /** For each line's name, the combinations at each of the key's values. */
    private Map<String, Map<Integer, List<Integer>>> lines(boolean pooled) {
        Map<String, Map<Integer, List<Integer>>> lines = new LinkedHashMap<>();
        for (int combination = 0; combination < plan.combinations(); combination++) {
            lines.computeIfAbsent(
                            pooled ? "" : Wording.combination(plan, combination, other -> other != key),
                            unused -> new TreeMap<>())
                    .computeIfAbsent(plan.valueIndex(combination, key), unused -> new ArrayList<>())
                    .add(combination);
        }
        return lines;
    }

    PaperPlot of(String measure, String label) {
        double[] values = requireNonNull(results.measures.get(measure));
        PaperPlot plot = plot(label, spansWidely(Arrays.stream(values)));
        int line = 0;
        for (Map.Entry<String, Map<Integer, List<Integer>>> each :
                lines(isPooled()).entrySet()) {
            List<Spread> spreads = shown.stream()
                    .map(index -> Spread.of(requireNonNull(each.getValue().get(index)).stream()
                            .flatMapToInt(results::runsOf)
                            .mapToDouble(run -> values[run])))
                    .toList();
            Function<ToDoubleFunction<Spread>, double[]> column =
                    part -> spreads.stream().mapToDouble(part).toArray();
            plot.bars(
                    each.getKey(),
                    new PaperPlot.Pen(line, line),
                    new PaperPlot.Values(
                            across(),
                            column.apply(Spread::median),
                            column.apply(Spread::low),
                            column.apply(Spread::high)),
                    isQuantity);
            line++;
        }
        return plot;
    }

    PaperPlot ofVerdicts() {
        PaperPlot plot = plot("share of runs", false);
        Map<Integer, List<Integer>> points = requireNonNull(lines(true).get(""));
        int line = 0;
        for (String verdict : SweepResults.VERDICTS) {
            double[] shares = shown.stream()
                    .mapToDouble(index -> requireNonNull(points.get(index)).stream()
                            .mapToDouble(combination -> share(combination, verdict))
                            .average()
                            .orElseThrow())
                    .toArray();
            if (Arrays.stream(shares).anyMatch(share -> share > 0)) {
                plot.bars(
                        verdict,
                        new PaperPlot.Pen(line, line),
                        new PaperPlot.Values(across(), shares, shares, shares),
                        isQuantity);
                line++;
            }
        }
        return plot;
    }

    /** A combination that was refused outright has one row. */
    private double share(int combination, String verdict) {
        return (double) results.count(results.runsOf(combination), verdict)
                / SweepResults.VERDICTS.stream()
                        .mapToLong(each -> results.count(results.runsOf(combination), each))
                        .sum();
    }

    private double[] across() {
        return isEvenlySpaced
                ? IntStream.range(0, shown.size()).asDoubleStream().toArray()
                : shown.stream()
                        .mapToDouble(index ->
                                requireNonNull(Numbers.parse(varied.values().get(index))))
                        .toArray();
    }

    private PaperPlot plot(String label, boolean logarithmic) {
        return new PaperPlot(
                Wording.key(varied.key()),
                label,
                logarithmic,
                isEvenlySpaced
                        ? shown.stream()
                                .map(index ->
                                        Wording.value(varied, varied.values().get(index)))
                                .toList()
                        : List.of());
    }
}
