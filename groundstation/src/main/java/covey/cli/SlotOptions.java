package covey.cli;

import covey.fleet.Fleet;
import covey.input.SafeFiles;
import covey.simulation.Span;
import covey.slots.MonteCarlo;
import covey.slots.SlotEngine;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What only the slots engine can do: the synchronous law, and Monte Carlo. */
final class SlotOptions {
    private static final int MOST_RUNS = 100_000;
    private static final int BAR_WIDTH = 40;

    @Option(names = "--synchronous", description = "Every robot hears all its neighbours in each slot (slots).")
    boolean synchronous;

    @Option(
            names = "--runs",
            paramLabel = "N",
            description = "Repeat the run, and write the error's statistics as CSV and SVG (slots).")
    private @Nullable Integer runs;

    @Option(
            names = "--out",
            paramLabel = "PATH",
            description = "Where those go, less the ending. Default: <fleet>-runs.")
    private @Nullable Path out;

    void validate(boolean onSlots) {
        Terminal.require(
                onSlots || (!synchronous && runs == null),
                "--runs and --synchronous belong to the paper's model. Add --engine slots.");
        Terminal.require(
                runs == null || (runs > 0 && runs <= MOST_RUNS), "--runs must be from 1 to " + MOST_RUNS + ".");
        Terminal.require(
                out == null || runs != null,
                "--out names the files of --runs. Add --runs, or use --log for a trial log.");
    }

    /** Returns the files that it wrote, by their JSON keys. */
    Map<String, Path> repeat(Fleet fleet, Span span, long seed, @Nullable Double rate, PrintWriter progress) {
        if (runs == null) {
            return Map.of();
        }
        int total = runs;
        SlotEngine engine = new SlotEngine(fleet, synchronous);
        AtomicInteger done = new AtomicInteger();
        MonteCarlo statistics = new MonteCarlo(engine, engine.slotsIn(span), total, seed, rate, () -> {
            synchronized (done) {
                int filled = BAR_WIDTH * done.incrementAndGet() / total;
                if (filled != BAR_WIDTH * (done.get() - 1) / total) {
                    progress.printf("\r[%-" + BAR_WIDTH + "s] %d of %d runs", "#".repeat(filled), done.get(), total);
                }
            }
        });
        progress.println();
        String stem = out == null ? fleet.name() + "-runs" : out.toString().replaceFirst("\\.(csv|svg)$", "");
        return new TreeMap<>(Map.of(
                "csv",
                SafeFiles.save(Path.of(stem + ".csv"), statistics.csv()),
                "plot",
                SafeFiles.save(Path.of(stem + ".svg"), statistics.svg(fleet.name()))));
    }
}
