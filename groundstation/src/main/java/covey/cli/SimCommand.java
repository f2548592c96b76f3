package covey.cli;

import static covey.input.BadInputException.require;

import com.fasterxml.jackson.databind.node.ObjectNode;
import covey.analysis.Graph;
import covey.broker.Broker;
import covey.export.OutputKind;
import covey.fleet.Fleet;
import covey.input.Numbers;
import covey.link.Credentials;
import covey.message.Json;
import covey.provision.Authority;
import covey.provision.FleetFolder;
import covey.simulation.MqttNetwork;
import covey.simulation.Network;
import covey.simulation.Outcome;
import covey.simulation.RunLength;
import covey.simulation.Simulation;
import covey.simulation.VirtualTrial;
import covey.slots.SlotEngine;
import covey.slots.SlotFleet;
import covey.station.Plan;
import covey.station.RefusedException;
import covey.storage.SafeFiles;
import covey.trial.TrialLog;
import covey.trial.TrialSink;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "sim", description = "Run a fleet file on simulated robots.")
final class SimCommand implements Callable<Integer> {
    enum Engine {
        VIRTUAL,
        MUJOCO,
        MQTT,
        SLOTS,
        STATION;

        boolean hasVirtualNetwork() {
            return this == VIRTUAL || this == MUJOCO;
        }
    }

    @Parameters(paramLabel = "FILE", description = "The fleet file.")
    private Path file = Path.of("");

    @Mixin
    private RunOptions options = new RunOptions();

    @Mixin
    private SetOption settings = new SetOption();

    @Option(names = "--log", paramLabel = "FILE", description = "Write a trial log.")
    private @Nullable Path log;

    @Option(
            names = "--video",
            paramLabel = "FILE.gif",
            description = "Save a view from above, with the first robot's own beside it (mujoco).")
    private @Nullable Path video;

    @Option(names = "--broker", paramLabel = "URL", description = "For the mqtt engine. Default: an embedded one.")
    private @Nullable String brokerUrl;

    @Mixin
    private SlotOptions slots = new SlotOptions();

    @Mixin
    private DivergenceCheck divergence = new DivergenceCheck();

    @Mixin
    private Terminal terminal = new Terminal();

    @Override
    public Integer call() {
        RunLength span = options.span();
        Engine engine = options.engine;
        require(engine != Engine.STATION, "Only a sweep runs on a station's robots. For one run, use 'covey start'.");
        long seed = options.seed;
        options.checkRadio(options.loss, options.delaySeconds);
        require(
                brokerUrl == null || engine == Engine.MQTT,
                "Only the mqtt engine uses a broker. Add --engine mqtt, or leave out --broker.");

        slots.validate(engine);
        require(
                !engine.hasVirtualNetwork() || slots.runs == null || log == null,
                "A log holds one run. Leave out --runs, and give the --seed that you want.");
        checkVideo();
        Fleet fleet = options.appliedTo(settings.read(file));
        if (slots.synchronous && SlotFleet.synchronousLawDiverges(Graph.of(fleet))) {
            divergence.refuse("The synchronous law needs a smaller alpha than gossip does. Lower it.");
        }
        Double rate =
                slots.synchronous ? null : divergence.require(fleet, terminal).boundRate();
        Plan.ofFile(fleet).accepted();
        if (engine.hasVirtualNetwork() && slots.runs != null) {
            VirtualTrial trial = options.virtualTrial(fleet, options.loss, options.delaySeconds, null);
            BooleanSupplier interrupted = Interruption.watch();

            return new SeedRuns(
                            seed,
                            slots.runs,
                            each -> trial.run(each, TrialSink.NONE, interrupted, elapsed -> {}),
                            interrupted,
                            terminal.err())
                    .report(terminal);
        }
        Map<String, Path> files = video == null
                ? slots.repeat(fleet, span, seed, options.loss, rate, terminal.err())
                : Map.of("video", video);
        String source = "sim on " + engine.name().toLowerCase(Locale.ROOT) + ", seed " + seed + ", loss " + options.loss
                + (fleet.rules().hasWheels() && fleet.world() != null
                        ? ", world " + fleet.world().preset().name().toLowerCase(Locale.ROOT)
                        : "");
        TrialLog trial = log == null
                ? null
                : new TrialLog(log, fleet, source, engine == Engine.MQTT ? TrialLog.Pace.LIVE : TrialLog.Pace.PATIENT);
        BooleanSupplier interrupted = Interruption.watch();
        Outcome outcome = trial == null
                ? run(fleet, span, TrialSink.NONE, interrupted)
                : trial.during(() -> run(fleet, span, trial, interrupted));
        int status = report(terminal, outcome, trial, files);
        if (interrupted.getAsBoolean()) {
            throw new RefusedException(
                    "The simulation was interrupted, after " + Numbers.brief(outcome.seconds()) + " s.");
        }
        return status;
    }

    /** Before the run, which is slow. */
    private void checkVideo() {
        if (video != null) {
            require(
                    options.engine == Engine.MUJOCO,
                    "Only the mujoco engine has pictures. Add --engine mujoco, or leave out --video.");
            require(slots.runs == null, "A video shows one run. Leave out --runs, and give the --seed that you want.");
            require(
                    video.toString().toLowerCase(Locale.ROOT).endsWith(".gif"),
                    "The video is a GIF. Give --video a name that ends in .gif.");
            Path folder = OutputKind.VIDEO.requireReplaceable(video).toAbsolutePath();
            while (!Files.exists(folder) && folder.getParent() != null) {
                folder = folder.getParent();
            }
            if (Files.isDirectory(video) || !Files.isWritable(folder)) {
                throw SafeFiles.unwritable(video);
            }
        }
    }

    private @Nullable Credentials stationCredentials() {
        Authority authority = Authority.beside(FleetFolder.fleetFile(file));
        return authority == null ? null : authority.station();
    }

    private Outcome run(Fleet fleet, RunLength span, TrialSink journal, BooleanSupplier interrupted) {
        Engine engine = options.engine;
        long seed = options.seed;
        if (engine == Engine.SLOTS) {
            return new SlotEngine(fleet, slots.synchronous, options.loss).run(span, seed, journal, interrupted);
        }
        if (engine == Engine.MQTT) {
            try (Broker broker = brokerUrl == null ? Broker.open(0) : Broker.external(brokerUrl, stationCredentials());
                    Network network = new MqttNetwork(broker, fleet.name(), options.loss, seed);
                    Simulation simulation = new Simulation(fleet, network, seed, System.currentTimeMillis(), journal)) {
                return simulation.run(span, interrupted);
            }
        }
        DoubleConsumer bar = engine == Engine.MUJOCO ? ProgressBar.ofShare(terminal.err(), "simulating") : share -> {};
        Outcome outcome = options.virtualTrial(fleet, options.loss, options.delaySeconds, video)
                .run(seed, journal, interrupted, elapsed -> bar.accept(elapsed / span.seconds()));
        bar.accept(1);
        return outcome;
    }

    /** Prints how a run ended, and returns its exit status. */
    static int report(Terminal terminal, Outcome outcome, @Nullable TrialLog trial, Map<String, Path> otherFiles) {
        Map<String, Path> files = new TreeMap<>(otherFiles);
        if (trial != null) {
            files.put("log", trial.file());
        }
        ObjectNode json = Json.MAPPER.valueToTree(outcome);
        files.forEach((key, path) -> json.put(key, path.toAbsolutePath().toString()));
        terminal.result(json, () -> TextOutput.of(outcome, files));
        if (trial != null && trial.trouble() != null) {
            throw new RefusedException(trial.trouble());
        }
        return outcome.verdict() != null && outcome.verdict().isFailure() ? Covey.FAILED : 0;
    }
}
