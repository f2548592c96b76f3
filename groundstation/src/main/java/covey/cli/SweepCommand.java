package covey.cli;

import static covey.input.BadInputException.require;

import covey.provision.FleetFolder;
import covey.station.RefusedException;
import covey.storage.SafeFiles;
import covey.sweep.Shard;
import covey.sweep.SweepFleets;
import covey.sweep.SweepJournal;
import covey.sweep.SweepPage;
import covey.sweep.SweepPlan;
import covey.sweep.SweepResults;
import covey.sweep.SweepRunner;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "sweep",
        description = "Simulate every combination of some values, on the same seeds, and plot the results.")
final class SweepCommand implements Callable<Integer> {
    private static final int MOST_LISTED = 5;

    @Parameters(paramLabel = "FLEET", description = "The fleet file, or its folder.")
    private Path file = Path.of("");

    @Option(
            names = "--vary",
            paramLabel = "KEY=A,B,C",
            description = "A key of the fleet file, or loss or delay. Also KEY=FROM:TO:STEP. May be repeated.")
    private List<String> varied = new ArrayList<>();

    @Option(names = "--runs", paramLabel = "N", description = "Seeds for each combination. Default: 10.")
    private int runs = 10;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            required = true,
            description = "The folder for the results. A sweep that was interrupted goes on there.")
    private Path out = Path.of("");

    @Option(names = "--fresh", description = "Replace any sweep that is in that folder.")
    private boolean fresh;

    @Option(names = "--logs", description = "Also keep each run's trial log, in DIR/logs.")
    private boolean logs;

    @Option(
            names = "--shard",
            paramLabel = "K/N",
            description =
                    "Do the K-th of N shares, with K from 0. The same command without --shard then writes the results.")
    private @Nullable String share;

    @Mixin
    private RunOptions options = new RunOptions();

    @Mixin
    private SetOption settings = new SetOption();

    @Mixin
    private DivergenceCheck divergence = new DivergenceCheck();

    @Mixin
    private Terminal terminal = new Terminal();

    @Override
    public Integer call() {
        require(runs > 0, "--runs must be at least 1.");
        Shard shard = share == null ? null : Shard.of(share);
        require(
                shard == null || !fresh,
                "--fresh would delete the work of the other shards. Empty the folder before you start them.");
        require(
                options.engine != SimCommand.Engine.MQTT,
                "The mqtt engine runs in real time, once. Use --engine virtual.");
        SweepPlan plan = SweepPlan.of(varied, options.seed, runs);
        options.span();
        SweepFleets fleets = new SweepFleets(FleetFolder.fleetFile(file), settings.values(), plan);
        options.appliedTo(fleets.first());
        SimulatedSweep sweep = new SimulatedSweep(plan, fleets, options, divergence);
        IntPredicate wanted = shard == null ? run -> true : shard::owns;
        int wantedRuns = (int) IntStream.range(0, plan.total()).filter(wanted).count();
        BooleanSupplier interrupted = Interruption.watch();
        try (SweepJournal journal = new SweepJournal(
                out,
                fleets.digest(List.of(options.describe(), divergence.isForced(), logs)),
                plan.total(),
                fresh,
                shard)) {
            long reused = IntStream.range(0, plan.total())
                    .filter(wanted.and(journal::has))
                    .count();
            if (reused > 0) {
                terminal.say(
                        "The sweep resumes, and reuses " + reused + " of " + wantedRuns + " runs from " + out + ".");
            }
            if (!SweepRunner.runAll(
                    plan,
                    journal,
                    wanted,
                    combination -> sweep.prepare(combination, logs ? out : null, interrupted),
                    interrupted,
                    new ProgressBar(terminal.err(), Math.max(1, wantedRuns))::advance)) {
                throw new RefusedException("The sweep was interrupted. Run the same command to go on from here.");
            }
            if (shard != null) {
                terminal.result(
                        new TreeMap<>(Map.of(
                                "runs",
                                wantedRuns,
                                "reused_runs",
                                reused,
                                "out",
                                out.toAbsolutePath().toString())),
                        () -> "Shard " + share + " has done its " + wantedRuns
                                + " runs. When all have, run the same command without --shard.");
                return 0;
            }
            return report(new SweepResults(plan, journal), journal, sweep.subject(settings.values()), reused);
        } catch (IOException | UncheckedIOException e) {
            throw SafeFiles.unwritable(out);
        }
    }

    private int report(SweepResults results, SweepJournal journal, SweepPage.Subject subject, long reused)
            throws IOException {
        SafeFiles.replace(out.resolve("runs.csv"), SafeFiles.text(results::writeRuns));
        SafeFiles.replace(out.resolve("summary.csv"), SafeFiles.text(results::writeSummary));
        SafeFiles.replace(out.resolve("curves.csv"), SafeFiles.text(results::writeCurves));
        Path page = SafeFiles.save(out.resolve("sweep.html"), new SweepPage(results, subject).html());
        journal.finish();
        terminal.result(
                new TreeMap<>(Map.of(
                        "verdicts",
                        results.verdicts(),
                        "reused_runs",
                        reused,
                        "out",
                        out.toAbsolutePath().toString())),
                () -> results.verdicts().entrySet().stream()
                                .filter(count -> count.getValue() > 0)
                                .map(count -> count.getValue() + " " + count.getKey())
                                .collect(Collectors.joining(", ", "", "\n"))
                        + results.refusals().stream()
                                .limit(MOST_LISTED)
                                .map(refusal -> "refused " + refusal + "\n")
                                .collect(Collectors.joining())
                        + "The plots are in " + page + ", with runs.csv, summary.csv and curves.csv beside it.");
        if (results.verdicts().entrySet().stream()
                .allMatch(count -> count.getValue() == 0 || count.getKey().equals(SweepResults.REFUSED))) {
            throw new RefusedException("Every combination was refused, so nothing was run.");
        }
        return 0;
    }
}
