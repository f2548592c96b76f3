package covey.sweep;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import covey.export.SpreadsheetCsv;
import covey.geometry.Scalars;
import covey.score.RunVerdict;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A finished sweep's figures, and its two tables. */
public final class SweepResults {
    /** The verdict of a combination that was not run. It has one row, which says why. */
    public static final String REFUSED = "refused";

    static final List<String> VERDICTS = Stream.concat(
                    Stream.of(RunVerdict.values()).map(RunVerdict::word), Stream.of(REFUSED))
            .toList();

    /** Of the runs that have the measure. The low and the high are its 10% and 90% points. */
    record Spread(double mean, double std, double low, double median, double high) {
        static Spread of(DoubleStream all) {
            double[] values = all.filter(Double::isFinite).sorted().toArray();
            double mean = Arrays.stream(values).average().orElse(Double.NaN);
            double std = values.length < 2
                    ? Double.NaN
                    : Math.sqrt(Arrays.stream(values)
                                    .map(value -> Scalars.square(value - mean))
                                    .sum()
                            / (values.length - 1));
            return new Spread(mean, std, quantile(values, 0.1), quantile(values, 0.5), quantile(values, 0.9));
        }

        private static double quantile(double[] sorted, double share) {
            double at = share * (sorted.length - 1);
            return sorted.length == 0
                    ? Double.NaN
                    : sorted[(int) at] + (at - (int) at) * (sorted[(int) Math.ceil(at)] - sorted[(int) at]);
        }
    }

    final SweepPlan plan;
    /** For each run; not a number where it has none. */
    final Map<String, double[]> measures = new LinkedHashMap<>();
    /** The first few, by their combinations. */
    final Map<Integer, String> refusals = new TreeMap<>();

    private final SweepJournal journal;
    private final Set<String> columns = new LinkedHashSet<>(List.of("verdict", "verdict_detail"));
    private final byte[] verdicts;

    public SweepResults(SweepPlan plan, SweepJournal journal) throws IOException {
        this.plan = plan;
        this.journal = journal;
        verdicts = new byte[plan.total()];
        for (int run = 0; run < plan.total(); run++) {
            ObjectNode row = journal.get(run);
            verdicts[run] = (byte)
                    (row == null ? -1 : VERDICTS.indexOf(row.path("verdict").asText()));
            for (Map.Entry<String, JsonNode> key :
                    row == null ? Set.<Map.Entry<String, JsonNode>>of() : row.properties()) {
                columns.add(key.getKey());
                if (key.getValue().isNumber() && !key.getKey().equals("seed")) {
                    measures.computeIfAbsent(
                                            key.getKey(),
                                            name -> DoubleStream.generate(() -> Double.NaN)
                                                    .limit(plan.total())
                                                    .toArray())[run] =
                            key.getValue().asDouble();
                }
            }
            if (row != null && row.path("verdict").asText().equals(REFUSED) && refusals.size() < 100) {
                refusals.putIfAbsent(
                        run / plan.runs(), row.path("verdict_detail").asText());
            }
        }
        columns.remove("seed");
    }

    IntStream runsOf(int combination) {
        return IntStream.range(combination * plan.runs(), (combination + 1) * plan.runs());
    }

    long count(IntStream runs, String verdict) {
        int wanted = VERDICTS.indexOf(verdict);
        return runs.filter(run -> verdicts[run] == wanted).count();
    }

    boolean hasBrokenDown(int run) {
        return verdicts[run] == VERDICTS.indexOf(RunVerdict.FAULTED.word())
                || verdicts[run] == VERDICTS.indexOf(RunVerdict.DIVERGED.word());
    }

    /** Rows with each verdict. */
    public Map<String, Long> verdicts() {
        Map<String, Long> counts = new LinkedHashMap<>();
        VERDICTS.forEach(verdict -> counts.put(verdict, count(IntStream.range(0, plan.total()), verdict)));
        return counts;
    }

    public List<String> refusals() {
        return refusals.entrySet().stream()
                .map(each -> plan.settingsOf(each.getKey()) + ": " + each.getValue())
                .toList();
    }

    private Stream<String> keys() {
        return plan.varied().stream().map(SweepPlan.Varied::key);
    }

    public void writeRuns(Writer out) throws IOException {
        SpreadsheetCsv csv = new SpreadsheetCsv(out);
        csv.print(Stream.of(keys(), Stream.of("seed"), columns.stream()).flatMap(names -> names));
        for (int run = 0; run < plan.total(); run++) {
            ObjectNode row = journal.get(run);
            if (row != null) {
                csv.print(Stream.concat(
                        plan.settingsOf(run / plan.runs()).values().stream(),
                        Stream.concat(Stream.of("seed"), columns.stream())
                                .map(name -> row.path(name).asText())));
            }
        }
    }

    public void writeSummary(Writer out) throws IOException {
        SpreadsheetCsv csv = new SpreadsheetCsv(out);
        List<String> judged = VERDICTS.subList(0, VERDICTS.indexOf(REFUSED));
        csv.print(Stream.of(
                        keys(),
                        Stream.of("runs"),
                        judged.stream(),
                        measures.keySet().stream()
                                .flatMap(name -> Stream.of("mean", "std", "q10", "median", "q90")
                                        .map(figure -> name + "_" + figure)),
                        Stream.of(REFUSED))
                .flatMap(names -> names));
        for (int combination = 0; combination < plan.combinations(); combination++) {
            List<Object> row = new ArrayList<>(plan.settingsOf(combination).values());
            String refusal = "";
            for (int run : runsOf(combination)
                    .filter(each -> verdicts[each] == VERDICTS.indexOf(REFUSED))
                    .limit(1)
                    .toArray()) {
                refusal =
                        requireNonNull(journal.get(run)).path("verdict_detail").asText();
            }
            row.add(runsOf(combination)
                    .filter(run -> verdicts[run] >= 0 && verdicts[run] < judged.size())
                    .count());
            for (String verdict : judged) {
                row.add(count(runsOf(combination), verdict));
            }
            for (double[] values : measures.values()) {
                Spread spread = Spread.of(runsOf(combination).mapToDouble(run -> values[run]));
                DoubleStream.of(spread.mean, spread.std, spread.low, spread.median, spread.high)
                        .forEach(value -> row.add(Double.isNaN(value) ? "" : value));
            }
            row.add(refusal);
            csv.print(row.stream());
        }
    }
}
