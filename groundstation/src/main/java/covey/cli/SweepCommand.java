package covey.cli;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import covey.compiler.ControllerCompiler;
import covey.fleet.Fleet;
import covey.fleet.FleetFile;
import covey.input.BadInputException;
import covey.input.Digest;
import covey.input.Numbers;
import covey.input.SafeFiles;
import covey.input.SourceFiles;
import covey.input.TextFile;
import covey.message.Json;
import covey.message.Release;
import covey.provision.FleetFolder;
import covey.simulation.Outcome;
import covey.simulation.VirtualTrial;
import covey.slots.SlotEngine;
import covey.station.Plan;
import covey.station.RefusedException;
import covey.sweep.SweepJournal;
import covey.sweep.SweepPage;
import covey.sweep.SweepPlan;
import covey.sweep.SweepResults;
import covey.trial.Journal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.LongFunction;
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

    @Mixin
    private RunOptions options = new RunOptions();

    @Mixin
    private SetOption settings = new SetOption();

    @Mixin
    private DivergenceCheck divergence = new DivergenceCheck();

    @Mixin
    private Terminal terminal = new Terminal();

    /** Each file is read once, so that editing it does not change a sweep half way. */
    private String text = "";

    private SourceFiles files = new SourceFiles(Path.of(""));

    /** One combination, ready for any seed. */
    private record Prepared(@Nullable LongFunction<Outcome> run, String refusal) {}

    @Override
    public Integer call() {
        Terminal.require(runs > 0, "--runs must be at least 1.");
        Terminal.require(!varied.isEmpty(), "Nothing is varied. Add --vary KEY=A,B,C, or use 'covey sim --runs'.");
        Terminal.require(
                options.engine != SimCommand.Engine.MQTT,
                "The mqtt engine runs in real time, once. Use --engine virtual.");
        SweepPlan plan = SweepPlan.of(varied, options.seed, runs);
        options.span();
        text = TextFile.read(FleetFolder.fleetFile(file));
        files = new SourceFiles(FleetFolder.fleetFile(file).toAbsolutePath().resolveSibling(""));
        Map<String, String> first = firstReadable(plan);
        try (SweepJournal journal = new SweepJournal(out, digest(plan, first), plan.total(), fresh)) {
            long reused = journal.count();
            if (reused > 0) {
                terminal.say(
                        "The sweep resumes, and reuses " + reused + " of " + plan.total() + " runs from " + out + ".");
            }
            if (!runAll(plan, journal)) {
                throw new RefusedException("The sweep was interrupted. Run the same command to go on from here.");
            }
            return report(new SweepResults(plan, journal), journal, fleetOf(first), reused);
        } catch (IOException | UncheckedIOException e) {
            throw SafeFiles.unwritable(out);
        }
    }

    private Fleet fleetOf(Map<String, String> combination) {
        return fleetOf(combination, files.again());
    }

    private Fleet fleetOf(Map<String, String> combination, SourceFiles read) {
        Map<String, String> all = new LinkedHashMap<>(settings.values());
        all.putAll(combination);
        all.keySet().removeAll(List.of("loss", "delay"));
        Path path = FleetFolder.fleetFile(file);
        return options.appliedTo(FleetFile.parse(path.toString(), text, read, all));
    }

    /** Where no combination can even be read, as for a mistyped key, the fault is the command's. */
    private Map<String, String> firstReadable(SweepPlan plan) {
        for (int combination = 0; ; combination += 1 + plan.combinations() / 1000) {
            try {
                ControllerCompiler.compiled(fleetOf(plan.settingsOf(combination)));
                return plan.settingsOf(combination);
            } catch (BadInputException e) {
                if (combination + 1 + plan.combinations() / 1000 >= plan.combinations()) {
                    throw e;
                }
            }
        }
    }

    /** Any varied value that is not a number may name a file, so the fleet is read with each. */
    private String digest(SweepPlan plan, Map<String, String> first) {
        List<String> fleets = new ArrayList<>(List.of(fleetOf(first).digest()));
        for (SweepPlan.Varied each : plan.varied()) {
            for (String value : each.values()) {
                if (Numbers.parse(value) == null) {
                    fleets.add(digestOfNamedFiles(first, each.key(), value));
                }
            }
        }
        return Digest.of(Json.write(Arrays.asList(
                Release.VERSION, fleets, settings.values(), plan, options.describe(), divergence.isForced())));
    }

    private String digestOfNamedFiles(Map<String, String> first, String key, String value) {
        Map<String, String> combination = new LinkedHashMap<>(first);
        combination.put(key, value);
        SourceFiles read = files.again();
        try {
            fleetOf(combination, read);
        } catch (BadInputException refused) {
            return refused.getMessage() + read.listing().digest();
        }
        return read.listing().digest();
    }

    private Prepared prepare(Map<String, String> combination, BooleanSupplier interrupted) {
        try {
            double loss = requireNonNull(numberIn(combination, "loss", options.loss));
            Double delaySeconds = numberIn(combination, "delay", options.delaySeconds);
            options.checkRadio(loss, delaySeconds);
            Fleet fleet = ControllerCompiler.compiled(fleetOf(combination));
            divergence.require(fleet);
            Plan.ofFile(fleet).accepted();
            if (options.engine == SimCommand.Engine.SLOTS) {
                SlotEngine engine = new SlotEngine(fleet, false);
                return new Prepared(seed -> engine.run(options.span(), seed, Journal.NONE, interrupted), "");
            }
            VirtualTrial trial = options.virtualTrial(fleet, loss, delaySeconds, null);
            return new Prepared(seed -> trial.run(seed, Journal.NONE, interrupted, elapsed -> {}), "");
        } catch (BadInputException | RefusedException e) {
            return new Prepared(null, String.valueOf(e.getMessage()));
        }
    }

    private static @Nullable Double numberIn(Map<String, String> combination, String key, @Nullable Double otherwise) {
        String given = combination.get(key);
        Double number = given == null ? otherwise : Numbers.parse(given);
        Terminal.require(given == null || number != null, key + " is '" + given + "'. Give a number.");
        return number;
    }

    /** False if it was interrupted. Each core takes the next run, so only the latest few combinations are held. */
    private boolean runAll(SweepPlan plan, SweepJournal journal) {
        BooleanSupplier interrupted = Interruption.watch();
        ProgressBar bar = new ProgressBar(terminal.err(), plan.total());
        AtomicInteger next = new AtomicInteger();
        Map<Integer, Prepared> prepared = new ConcurrentHashMap<>();
        IntStream.range(0, Runtime.getRuntime().availableProcessors())
                .parallel()
                .forEach(core -> {
                    for (int run = next.getAndIncrement();
                            run < plan.total() && !interrupted.getAsBoolean();
                            run = next.getAndIncrement()) {
                        int combination = run / runs;
                        prepared.keySet().removeIf(earlier -> earlier < combination - 1);
                        if (!journal.has(run)) {
                            ObjectNode row = rowOf(
                                    prepared.computeIfAbsent(
                                            combination, each -> prepare(plan.settingsOf(each), interrupted)),
                                    run % runs);
                            if (row != null && !interrupted.getAsBoolean()) {
                                journal.put(run, row);
                            }
                        }
                        bar.advance();
                    }
                });
        return !interrupted.getAsBoolean();
    }

    /** Null for all but the first run of a combination that is refused. */
    private @Nullable ObjectNode rowOf(Prepared prepared, int index) {
        ObjectNode refused = Json.MAPPER.createObjectNode().put("verdict", SweepResults.REFUSED);
        if (prepared.run == null) {
            return index == 0 ? refused.put("verdict_detail", prepared.refusal) : null;
        }
        long seed = options.seed + index;
        try {
            return Json.MAPPER.<ObjectNode>valueToTree(prepared.run.apply(seed)).put("seed", seed);
        } catch (RefusedException e) {
            return refused.put("verdict_detail", e.getMessage()).put("seed", seed);
        }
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
