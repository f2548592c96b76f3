package covey.sweep;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import covey.export.SpreadsheetCsv;
import covey.score.Judge;
import covey.score.RunVerdict;
import covey.storage.SafeFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The figures of the runs that a sweep has made, and its three tables. */
public final class SweepResults {
    /** The verdict of a combination that was not run. It has one row, which says why. */
    public static final String REFUSED = "refused";

    static final List<String> VERDICTS = Stream.concat(
                    Stream.of(RunVerdict.values()).map(RunVerdict::word), Stream.of(REFUSED))
            .toList();

    final SweepPlan plan;
    /** For each run; not a number where it has none, or has broken down. */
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
                // A rule that has diverged ends with figures that would swamp all the others.
                if (key.getValue().isNumber() && !key.getKey().equals("seed") && !hasBrokenDown(run)) {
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
        columns.remove(SweepJournal.CURVES);
    }

    IntStream runsOf(int combination) {
        return IntStream.range(combination * plan.runs(), (combination + 1) * plan.runs());
    }

    long count(IntStream runs, String verdict) {
        int wanted = VERDICTS.indexOf(verdict);
        return runs.filter(run -> verdicts[run] == wanted).count();
    }

    private boolean hasBrokenDown(int run) {
        return verdicts[run] == VERDICTS.indexOf(RunVerdict.FAULTED.word())
                || verdicts[run] == VERDICTS.indexOf(RunVerdict.DIVERGED.word());
    }

    /** The runs whose mean has drifted. Their verdict may still be {@code reached}, since the robots do agree. */
    public long lostAverages() {
        return DoubleStream.of(measures.getOrDefault("mean_drift", new double[0]))
                .filter(drift -> drift >= Judge.SETTLED_ERROR)
                .count();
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

    /** Writes the tables and the page, and gives the page's path. */
    public Path save(Path folder, SweepPage.Subject subject, Overlay overlay) throws IOException {
        SafeFiles.replace(folder.resolve("runs.csv"), SafeFiles.text(this::writeRuns));
        SafeFiles.replace(folder.resolve("summary.csv"), SafeFiles.text(this::writeSummary));
        SafeFiles.replace(folder.resolve("curves.csv"), SafeFiles.text(this::writeCurves));
        return SafeFiles.save(folder.resolve("sweep.html"), new SweepPage(this, subject, overlay).html());
    }

    private void writeRuns(Writer out) throws IOException {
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

    private void writeSummary(Writer out) throws IOException {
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
                DoubleStream.of(spread.mean(), spread.std(), spread.low(), spread.median(), spread.high())
                        .forEach(value -> row.add(Double.isNaN(value) ? "" : value));
            }
            row.add(refusal);
            csv.print(row.stream());
        }
    }

    /** By measure. They are read from the journal each time, so that only one combination's are in memory. */
    Map<String, Curve> curvesOf(int combination) {
        List<JsonNode> runs = new ArrayList<>();
        try {
            for (int run : runsOf(combination)
                    .limit(SweepPlan.MOST_CURVED_RUNS)
                    .filter(each -> !hasBrokenDown(each))
                    .toArray()) {
                ObjectNode row = journal.get(run);
                if (row != null && row.has(SweepJournal.CURVES)) {
                    runs.add(row.get(SweepJournal.CURVES));
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Curve.of(runs);
    }

    Spread spreadOf(String measure, int combination) {
        double[] values = measures.get(measure);
        return Spread.of(
                values == null ? DoubleStream.empty() : runsOf(combination).mapToDouble(run -> values[run]));
    }

    private void writeCurves(Writer out) throws IOException {
        SpreadsheetCsv csv = new SpreadsheetCsv(out);
        csv.print(Stream.concat(
                keys(), Stream.of("measure", "seconds", "law_messages", "runs", "mean", "p10", "median", "p90")));
        for (int combination = 0; combination < plan.combinations(); combination++) {
            for (Map.Entry<String, Curve> curve : curvesOf(combination).entrySet()) {
                for (Curve.Point point : curve.getValue().points()) {
                    Spread spread = point.spread();
                    csv.print(Stream.concat(
                            plan.settingsOf(combination).values().stream(),
                            Stream.<Object>of(
                                    curve.getKey(),
                                    point.seconds(),
                                    Double.isNaN(point.lawMessages()) ? "" : point.lawMessages(),
                                    spread.runs(),
                                    spread.mean(),
                                    spread.low(),
                                    spread.median(),
                                    spread.high())));
                }
            }
        }
    }
}
