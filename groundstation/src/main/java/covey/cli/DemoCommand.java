package covey.cli;

import static covey.input.BadInputException.require;
import static covey.input.Numbers.brief;
import static java.util.Objects.requireNonNullElse;

import covey.broker.Broker;
import covey.fleet.Fleet;
import covey.fleet.file.FleetFile;
import covey.input.TextFile;
import covey.simulation.MqttNetwork;
import covey.simulation.Network;
import covey.simulation.Outcome;
import covey.simulation.RunLength;
import covey.simulation.Simulation;
import covey.trial.TrialLog;
import covey.web.StationServer;
import covey.web.StationService;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "demo",
        description = "Everything at once, with no set-up: a broker, six simulated robots and the station.")
final class DemoCommand implements Callable<Integer> {
    @Option(
            names = "--seconds",
            paramLabel = "S",
            description = "How long to run. Default: until Ctrl-C on a terminal, otherwise 30.")
    private @Nullable Double seconds;

    @Mixin
    private ServingOptions serving = new ServingOptions();

    @Mixin
    private Terminal terminal = new Terminal();

    @Override
    // Java 22 to 24 claim a console always, and so wait for Ctrl-C.
    @SuppressWarnings("SystemConsoleNull")
    public Integer call() {
        require(seconds == null || seconds > 0, "--seconds must be above 0.");
        RunLength span = RunLength.ofSeconds(requireNonNullElse(
                seconds, terminal.wantsJson() || System.console() == null ? 30 : Double.POSITIVE_INFINITY));
        Fleet fleet = FleetFile.parse("the demo", TextFile.resource(DemoCommand.class, "demo.yaml"), Path.of(""));
        BooleanSupplier interrupted = Interruption.watch();
        TrialLog trial = serving.openLog(fleet, "demo");
        return SimCommand.report(terminal, trial.during(() -> run(fleet, span, trial, interrupted)), trial, Map.of());
    }

    @SuppressWarnings("try") // The ticker works on its own until it is closed.
    private Outcome run(Fleet fleet, RunLength span, TrialLog trial, BooleanSupplier interrupted) {
        try (Broker broker = Broker.open(0);
                Network network = new MqttNetwork(broker, fleet.name(), 0, 0)) {
            Simulation simulation = new Simulation(fleet, network, 0, System.currentTimeMillis(), trial);
            try (StationServer server =
                            serving.serve(StationService.of(fleet, simulation.handle()), null, trial, true);
                    ProgressPrinter progress = new ProgressPrinter(simulation.handle(), terminal, 1)) {
                terminal.say("Six simulated robots gossip through " + broker.address() + ". The station is at "
                        + server.address()
                        + (Double.isInfinite(span.seconds())
                                ? "; Ctrl-C ends the demo"
                                : ", for " + brief(span.seconds()) + " s")
                        + ".\nThey are told nothing of where they are, and first turn on the spot to find out.");
                return simulation.run(span, interrupted);
            }
        }
    }
}
