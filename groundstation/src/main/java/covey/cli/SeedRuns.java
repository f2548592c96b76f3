package covey.cli;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import covey.input.Numbers;
import covey.message.Json;
import covey.score.RunVerdict;
import covey.simulation.Outcome;
import covey.station.RefusedException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One trial over many seeds, on all cores. Each run depends on its seed alone, so their number changes nothing. */
final class SeedRuns {
    private static final int MOST_LISTED = 20;

    private final int runs;
    private final Map<Long, Outcome> outcomes = new ConcurrentSkipListMap<>();

    /** Runs that an interruption cuts short are left out. */
    SeedRuns(long firstSeed, int runs, LongFunction<Outcome> run, BooleanSupplier interrupted, PrintWriter progress) {
        this.runs = runs;
        ProgressBar bar = new ProgressBar(progress, runs);
        LongStream.range(firstSeed, firstSeed + runs).parallel().forEach(seed -> {
            Outcome outcome = interrupted.getAsBoolean() ? null : run.apply(seed);
            if (outcome != null && !interrupted.getAsBoolean()) {
                outcomes.put(seed, outcome);
                bar.advance();
            }
        });
    }

    private Map<String, Long> verdicts() {
        Map<String, Long> counts = new LinkedHashMap<>();
        for (RunVerdict verdict : RunVerdict.values()) {
            counts.put(
                    verdict.word(),
                    outcomes.values().stream()
                            .filter(outcome -> outcome.verdict() == verdict)
                            .count());
        }
        return counts;
    }

    private List<Map.Entry<Long, Outcome>> failures() {
        return outcomes.entrySet().stream()
                .filter(run -> requireNonNull(run.getValue().verdict()).isFailure())
                .toList();
    }

    /** Prints the result, and returns the exit status. */
    int report(Terminal terminal) {
        List<ObjectNode> rows = outcomes.entrySet().stream()
                .map(run -> Json.MAPPER.<ObjectNode>valueToTree(run.getValue()).put("seed", run.getKey()))
                .toList();
        if (!rows.isEmpty()) {
            terminal.result(new TreeMap<>(Map.of("verdicts", verdicts(), "runs", rows)), this::text);
        }
        if (rows.size() < runs) {
            throw new RefusedException(
                    "The simulation was interrupted, after " + rows.size() + " of " + runs + " runs.");
        }
        return failures().isEmpty() ? 0 : Covey.FAILED;
    }

    private String text() {
        StringBuilder text = new StringBuilder(verdicts().entrySet().stream()
                .filter(count -> count.getValue() > 0)
                .map(count -> count.getValue() + " " + count.getKey())
                .collect(Collectors.joining(", ", "", " of " + outcomes.size() + " runs\n\n")));
        List<List<String>> rows = new ArrayList<>(List.of(List.of("", "least", "median", "most")));
        addRow(rows, "located after, s", Outcome::locatedSeconds);
        addRow(rows, "settled after, s", Outcome::settledSeconds);
        addRow(rows, "localization error over the run, m", Outcome::meanLocalizationRmseM);
        addRow(rows, "localization error at the end, m", Outcome::localizationRmseM);
        addRow(rows, "distance to goals, m", Outcome::goalRmseM);
        addRow(rows, "closest approach, m", Outcome::minSeparationM);
        addRow(rows, "inside the stated 95%", Outcome::inside95);
        text.append(Terminal.table(rows));
        failures().stream()
                .limit(MOST_LISTED)
                .forEach(run -> text.append("\n--seed %d  %s: %s"
                        .formatted(
                                run.getKey(),
                                requireNonNull(run.getValue().verdict()).word(),
                                run.getValue().verdictDetail())));
        return failures().size() <= MOST_LISTED
                ? text.toString()
                : text
                        + failures().stream()
                                .skip(MOST_LISTED)
                                .map(run -> run.getKey().toString())
                                .collect(Collectors.joining(", ", "\nand seeds ", ""));
    }

    private void addRow(List<List<String>> rows, String name, Function<Outcome, @Nullable Double> figure) {
        List<Double> values = outcomes.values().stream()
                .flatMap(outcome -> Stream.ofNullable(figure.apply(outcome)))
                .sorted()
                .toList();
        if (!values.isEmpty()) {
            rows.add(List.of(
                    name,
                    Numbers.brief(values.get(0)),
                    Numbers.brief(values.get(values.size() / 2)),
                    Numbers.brief(values.get(values.size() - 1))));
        }
    }
}
