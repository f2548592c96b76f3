package covey.cli;

import static covey.input.BadInputException.require;

import covey.provision.Authority;
import covey.provision.FleetFolder;
import covey.score.Judge;
import covey.station.RefusedException;
import covey.storage.SafeFiles;
import covey.sweep.Overlay;
import covey.sweep.Shard;
import covey.sweep.SweepFleets;
import covey.sweep.SweepJournal;
import covey.sweep.SweepPage;
import covey.sweep.SweepPlan;
import covey.sweep.SweepResults;
import covey.sweep.SweepRunner;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "sweep",
        description =
                "Run every combination of some values, in simulation or on a station's robots, and plot the results.")
final class SweepCommand implements Callable<Integer> {
    private static final int MOST_LISTED = 5;

    @Parameters(paramLabel = "FLEET", description = "The fleet file, or its folder.")
    private Path file = Path.of("");

    @Option(
            names = "--vary",
            paramLabel = "KEY=A,B,C",
            description = "A key of the fleet file, or loss or delay. Also KEY=FROM:TO:STEP. May be repeated.")
    private List<String> varied = new ArrayList<>();

    @Option(names = "--runs", paramLabel = "N", description = "Seeds or repeats for each combination. Default: 10.")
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

    @Option(
            names = "--overlay",
            paramLabel = "DIR",
            description = "Also draw the curves of this simulated sweep of the same combinations.")
    private @Nullable Path simulated;

    @Option(names = "--yes", description = "With --engine station: do not ask before the robots move.")
    private boolean confirmed;

    @Mixin
    private StationClient station = new StationClient();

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
        require(
                options.engine != SimCommand.Engine.MQTT,
                "The mqtt engine runs in real time, once. Use --engine virtual.");
        SweepPlan plan = SweepPlan.of(varied, options.seed, runs);
        options.span();
        try {
            return options.engine == SimCommand.Engine.STATION ? runOnRobots(plan) : simulate(plan);
        } catch (IOException | UncheckedIOException e) {
            throw SafeFiles.unwritable(out);
        }
    }

    private SweepFleets fleetsOf(SweepPlan plan) {
        SweepFleets fleets = new SweepFleets(FleetFolder.fleetFile(file), settings.values(), plan);
        options.appliedTo(fleets.first());
        return fleets;
    }

    private int simulate(SweepPlan plan) throws IOException {
        Shard shard = share == null ? null : Shard.of(share);
        require(
                shard == null || !fresh,
                "--fresh would delete the work of the other shards. Empty the folder before you start them.");
        require(
                simulated == null,
                "--overlay draws a simulation beside real robots. Add --engine station, or leave it out.");
        SweepFleets fleets = fleetsOf(plan);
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
            long reused = announceReuse(
                    IntStream.range(0, plan.total())
                            .filter(wanted.and(journal::has))
                            .count(),
                    wantedRuns);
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
            return report(
                    new SweepResults(plan, journal), journal, sweep.subject(settings.values()), Overlay.NONE, reused);
        }
    }

    private int runOnRobots(SweepPlan plan) throws IOException {
        require(share == null, "A station's robots make one run at a time. Leave out --shard.");
        options.requireRealRobots();
        SweepVariants variants = new SweepVariants(
                FleetFolder.readFleet(file),
                Authority.beside(FleetFolder.fleetFile(file)),
                Stream.concat(plan.varied().stream().map(SweepPlan.Varied::key), settings.values().keySet().stream()));
        require(
                !settings.values().containsKey("loss"),
                "loss is not a key of the fleet file. Give it with --loss or --vary.");
        SweepFleets fleets = fleetsOf(plan);
        StationSweep sweep = new StationSweep(plan, fleets, variants, options, divergence);
        SweepPage.Subject subject = sweep.subject(fleets.first(), settings.values());
        Overlay overlay = simulated == null ? Overlay.NONE : Overlay.read(simulated, plan);
        if (fresh) {
            confirm("The sweep in " + out + " will be replaced. " + forecast(sweep, plan.total()));
        }
        try (SweepJournal journal = new SweepJournal(
                out, fleets.digest(List.of(options.describe(), divergence.isForced())), plan.total(), fresh, null)) {
            long reused = announceReuse(
                    IntStream.range(0, plan.total()).filter(journal::has).count(), plan.total());
            List<Integer> left = sweep.runsLeft(journal);
            if (!left.isEmpty()) {
                if (!fresh) {
                    confirm(forecast(sweep, left.size()));
                }
                try {
                    sweep.make(
                            left,
                            station,
                            out,
                            journal,
                            () -> new SweepResults(plan, journal).save(out, subject, overlay),
                            terminal);
                } catch (RefusedException e) {
                    throw new RefusedException(
                            "The sweep has ended early. " + e.getMessage() + "\nThe runs that have finished are in "
                                    + out + ". Fix the cause, and run the same command to resume.");
                }
            }
            return report(new SweepResults(plan, journal), journal, subject, overlay, reused);
        }
    }

    private static String forecast(StationSweep sweep, int count) {
        return "The robots will make " + count + (count == 1 ? " run" : " runs") + " by themselves, which takes about "
                + (long) Math.ceil(sweep.expectedSeconds(count) / 60) + " min.";
    }

    /** Asks only where a person can answer. */
    private void confirm(String forecast) throws IOException {
        terminal.say(forecast);
        if (!confirmed && TerminalWriter.isTerminal(0)) {
            terminal.err().print("Is the floor clear? [y/N] ");
            terminal.err().flush();
            String answer = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8)).readLine();
            if (!String.valueOf(answer).strip().matches("(?i)y|yes")) {
                throw new RefusedException("The sweep was not started.");
            }
        }
    }

    private long announceReuse(long reused, int wanted) {
        if (reused > 0) {
            terminal.say("The sweep resumes, and reuses " + reused + " of " + wanted + " runs from " + out + ".");
        }
        return reused;
    }

    private int report(
            SweepResults results, SweepJournal journal, SweepPage.Subject subject, Overlay overlay, long reused)
            throws IOException {
        Path page = results.save(out, subject, overlay);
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
                        + (results.lostAverages() == 0
                                ? ""
                                : results.lostAverages() + " runs lost the average: the mean of the states drifted by "
                                        + Judge.SETTLED_ERROR + " or more. See the plot 'drift of the mean'.\n")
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
