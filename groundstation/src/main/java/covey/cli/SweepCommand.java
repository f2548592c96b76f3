package covey.cli;

import static covey.input.BadInputException.require;
import static java.util.Objects.requireNonNull;

import covey.compiler.ControllerCompiler;
import covey.fleet.Fleet;
import covey.input.BadInputException;
import covey.input.Numbers;
import covey.message.Release;
import covey.provision.FleetFolder;
import covey.simulation.VirtualTrial;
import covey.slots.SlotEngine;
import covey.station.Plan;
import covey.station.RefusedException;
import covey.storage.SafeFiles;
import covey.sweep.SweepFleets;
import covey.sweep.SweepJournal;
import covey.sweep.SweepPage;
import covey.sweep.SweepPlan;
import covey.sweep.SweepResults;
import covey.sweep.SweepRunner;
import covey.trial.TrialSink;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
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
        require(!varied.isEmpty(), "Nothing is varied. Add --vary KEY=A,B,C, or use 'covey sim --runs'.");
        require(
                options.engine != SimCommand.Engine.MQTT,
                "The mqtt engine runs in real time, once. Use --engine virtual.");
        SweepPlan plan = SweepPlan.of(varied, options.seed, runs);
        options.span();
        SweepFleets fleets = new SweepFleets(FleetFolder.fleetFile(file), settings.values(), plan);
        Fleet first = options.appliedTo(fleets.first());
        BooleanSupplier interrupted = Interruption.watch();
        try (SweepJournal journal = new SweepJournal(
                out, fleets.digest(List.of(options.describe(), divergence.isForced())), plan.total(), fresh)) {
            long reused = journal.count();
            if (reused > 0) {
                terminal.say(
                        "The sweep resumes, and reuses " + reused + " of " + plan.total() + " runs from " + out + ".");
            }
            if (!SweepRunner.runAll(
                    plan,
                    journal,
                    combination -> prepare(fleets, combination, interrupted),
                    interrupted,
                    new ProgressBar(terminal.err(), plan.total())::advance)) {
                throw new RefusedException("The sweep was interrupted. Run the same command to go on from here.");
            }
            return report(new SweepResults(plan, journal), journal, first, reused);
        } catch (IOException | UncheckedIOException e) {
            throw SafeFiles.unwritable(out);
        }
    }

    private SweepRunner.Prepared prepare(
            SweepFleets fleets, Map<String, String> combination, BooleanSupplier interrupted) {
        try {
            double loss = requireNonNull(numberIn(combination, "loss", options.loss));
            Double delaySeconds = numberIn(combination, "delay", options.delaySeconds);
            options.checkRadio(loss, delaySeconds);
            Fleet fleet = ControllerCompiler.compiled(options.appliedTo(fleets.fleetOf(combination)));
            divergence.require(fleet);
            Plan.ofFile(fleet).accepted();
            if (options.engine == SimCommand.Engine.SLOTS) {
                SlotEngine engine = new SlotEngine(fleet, false);
                return new SweepRunner.Prepared(
                        seed -> engine.run(options.span(), seed, TrialSink.NONE, interrupted), "");
            }
            VirtualTrial trial = options.virtualTrial(fleet, loss, delaySeconds, null);
            return new SweepRunner.Prepared(seed -> trial.run(seed, TrialSink.NONE, interrupted, elapsed -> {}), "");
        } catch (BadInputException | RefusedException e) {
            return new SweepRunner.Prepared(null, String.valueOf(e.getMessage()));
        }
    }

    private static @Nullable Double numberIn(Map<String, String> combination, String key, @Nullable Double otherwise) {
        String given = combination.get(key);
        Double number = given == null ? otherwise : Numbers.parse(given);
        require(given == null || number != null, key + " is '" + given + "'. Give a number.");
        return number;
    }

    private int report(SweepResults results, SweepJournal journal, Fleet fleet, long reused) throws IOException {
        SafeFiles.replace(out.resolve("runs.csv"), SafeFiles.text(results::writeRuns));
        SafeFiles.replace(out.resolve("summary.csv"), SafeFiles.text(results::writeSummary));
        Path page = SafeFiles.save(
                out.resolve("sweep.html"),
                new SweepPage(results)
                        .html(
                                fleet.name(),
                                "Simulated by Covey " + Release.VERSION + " on the "
                                        + options.engine.name().toLowerCase(Locale.ROOT) + " engine"
                                        + settings.values().entrySet().stream()
                                                .map(setting -> ", with " + setting)
                                                .collect(Collectors.joining())
                                        + "."));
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
                        + "The plots are in " + page + ", with runs.csv and summary.csv beside it.");
        if (results.verdicts().entrySet().stream()
                .allMatch(count -> count.getValue() == 0 || count.getKey().equals(SweepResults.REFUSED))) {
            throw new RefusedException("Every combination was refused, so nothing was run.");
        }
        return 0;
    }
}
