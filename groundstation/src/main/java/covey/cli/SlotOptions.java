package covey.cli;

import static covey.input.BadInputException.require;
import static java.util.Objects.requireNonNullElse;

import covey.export.OutputKind;
import covey.fleet.Fleet;
import covey.simulation.RunLength;
import covey.slots.MonteCarlo;
import covey.slots.PaperFigures;
import covey.slots.SlotEngine;
import covey.storage.SafeFiles;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Repeated runs, and what only the slots engine can do: the synchronous law, and its Monte Carlo plots. */
final class SlotOptions {
    private static final int MOST_RUNS = 100_000;

    @Option(names = "--synchronous", description = "Every robot hears all its neighbours in each slot (slots).")
    boolean synchronous;

    @Option(
            names = "--runs",
            paramLabel = "N",
            description =
                    "Repeat the run from --seed on. virtual counts the verdicts; slots writes the error's statistics as CSV and SVG.")
    @Nullable
    Integer runs;

    @Option(
            names = "--out",
            paramLabel = "PATH",
            description =
                    "Where those go, less the ending. Default: <fleet>-runs. With it, slots also draws the paper's figures of the first run.")
    private @Nullable Path out;

    void validate(SimCommand.Engine engine) {
        boolean onSlots = engine == SimCommand.Engine.SLOTS;
        require(
                onSlots || (!synchronous && out == null),
                "--synchronous and --out belong to the paper's model. Add --engine slots.");
        require(
                engine != SimCommand.Engine.MQTT || runs == null,
                "The mqtt engine runs in real time, once. Leave out --runs, or use --engine virtual.");
        require(runs == null || (runs > 0 && runs <= MOST_RUNS), "--runs must be from 1 to " + MOST_RUNS + ".");
    }

    /** Returns the files that it wrote, by their JSON keys. */
    Map<String, Path> repeat(
            Fleet fleet, RunLength span, long seed, double loss, @Nullable Double rate, PrintWriter progress) {
        if (runs == null && out == null) {
            return Map.of();
        }
        int total = requireNonNullElse(runs, 1);
        SlotEngine engine = new SlotEngine(fleet, synchronous, loss);

        String stem = out == null
                ? fleet.name() + "-runs"
                : (Files.isDirectory(out) ? out.resolve(fleet.name()) : out)
                        .toString()
                        .replaceFirst("\\.(csv|svg)$", "");
        Path csv = OutputKind.STATISTICS_CSV.requireReplaceable(Path.of(stem + ".csv"));
        Path plot = OutputKind.PLOT.requireReplaceable(Path.of(stem + ".svg"));
        MonteCarlo statistics = new MonteCarlo(
                engine,
                engine.slotsIn(span),
                total,
                seed,
                loss == 0 ? rate : null,
                new ProgressBar(progress, total)::advance);
        Map<String, Path> files = new TreeMap<>(Map.of(
                "csv",
                SafeFiles.save(csv, statistics.csv()),
                "plot",
                SafeFiles.save(plot, statistics.svg(fleet.name()))));
        if (out != null) {
            PaperFigures figures = new PaperFigures(fleet, engine.slotsPerSecond());
            engine.run(span, seed, figures, () -> false);
            figures.svgs()
                    .forEach((name, svg) -> files.put(
                            name.replace('-', '_'),
                            SafeFiles.save(
                                    OutputKind.PLOT.requireReplaceable(Path.of(stem + "-" + name + ".svg")), svg)));
        }
        return files;
    }
}
