package covey.cli;

import static covey.input.BadInputException.require;
import static java.util.Objects.requireNonNullElse;

import covey.broker.Broker;
import covey.compiler.ControllerCompiler;
import covey.fleet.Fleet;
import covey.host.Operator;
import covey.host.StationHost;
import covey.link.BrokerAddress;
import covey.provision.Authority;
import covey.provision.FleetFolder;
import covey.station.Plan;
import covey.trial.TrialLog;
import covey.truth.LiveTruth;
import covey.web.StationServer;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "station", description = "Run the ground station for a fleet, until Ctrl-C.")
final class StationCommand implements Callable<Integer> {
    @Parameters(paramLabel = "FILE", description = "The fleet file, or its folder.")
    private Path file = Path.of("");

    @Option(names = "--broker", paramLabel = "URL", description = "Your own broker. Default: an embedded one.")
    private @Nullable String brokerUrl;

    @Option(
            names = "--broker-port",
            paramLabel = "N",
            description = "The embedded broker's port. Default: 8883 with credentials, otherwise 1883.")
    private @Nullable Integer brokerPort;

    @Option(
            names = "--broker-listen",
            paramLabel = "ADDRESS",
            description =
                    "Let real robots reach the embedded broker, as on 0.0.0.0. Needs a fleet folder. Default: loopback.")
    private @Nullable InetAddress brokerHost;

    @Option(
            names = "--fresh",
            description =
                    "Begin with the fleet file's formation. Forget the operator's last formation, the held robots and the progress along the route.")
    private boolean fresh;

    @Option(
            names = "--truth",
            paramLabel = "SOURCE",
            description = "Live motion capture: natnet://HOST, or ROS 2 poses like ros2:/mocap/{id}/pose.")
    private @Nullable String truthSource;

    @Mixin
    private BodyOptions matching = new BodyOptions();

    @Mixin
    private ServingOptions serving = new ServingOptions();

    @Mixin
    private DivergenceCheck divergence = new DivergenceCheck();

    @Mixin
    private Terminal terminal = new Terminal();

    @Override
    public Integer call() {
        Fleet fleet = FleetFolder.readFleet(file);
        admit(fleet);
        BooleanSupplier interrupted = Interruption.watch();
        require(
                truthSource != null || (matching.names.isEmpty() && matching.axes == null),
                "--name and --axes belong to --truth. Add it, or leave them out.");
        try (LiveTruth truth =
                        truthSource == null ? null : LiveTruth.open(truthSource, matching.names, matching.axes, fleet);
                Broker broker = openBroker(fleet)) {
            TrialLog trial = serving.openLog(fleet, "station");
            return trial.during(() -> serve(fleet, truth, broker, trial, interrupted));
        }
    }

    @SuppressWarnings("try") // The ticker works on its own until it is closed.
    private int serve(
            Fleet fleet, @Nullable LiveTruth truth, Broker broker, TrialLog trial, BooleanSupplier interrupted) {
        Path fleetFile = FleetFolder.fleetFile(file);
        try (StationHost host = new StationHost(
                        fleetFile, fleet, trial, broker, new TerminalOperator(terminal), this::admit, truth);
                StationServer server = serving.serve(host, Authority.beside(fleetFile), trial, false);
                ProgressPrinter progress = new ProgressPrinter(host.handle(), terminal, 5)) {
            host.start(!fresh);
            terminal.result(
                    Map.of(
                            "address",
                            server.address(),
                            "broker",
                            broker.address().toString(),
                            "log",
                            trial.file().toAbsolutePath().toString()),
                    () -> "The station for " + fleet.name() + " is at " + server.address() + ", with the broker at "
                            + broker.address() + ".\nIt logs to " + trial.file()
                            + ". Ctrl-C stops the fleet and ends it.");
            while (!interrupted.getAsBoolean()) {
                host.tend();
                LockSupport.parkNanos(100_000_000);
            }
            host.end();
        }
        return 0;
    }

    private void admit(Fleet fleet) {
        ControllerCompiler.compiled(fleet);
        divergence.require(fleet, terminal);
        Plan.ofFile(fleet).accepted();
    }

    private Broker openBroker(Fleet fleet) {
        Authority authority = Authority.beside(FleetFolder.fleetFile(file));
        if (brokerUrl != null) {
            require(
                    brokerHost == null && brokerPort == null,
                    "--broker-listen and --broker-port belong to the embedded broker. Leave them out, or --broker.");
            return Broker.external(brokerUrl, authority == null ? null : authority.station());
        }
        if (authority == null) {
            require(
                    brokerHost == null || brokerHost.isLoopbackAddress(),
                    "Beyond loopback the broker needs credentials, and " + file
                            + " has none beside it. Make them with 'covey init'.");
            return Broker.open(requireNonNullElse(brokerPort, BrokerAddress.PLAIN_PORT));
        }
        if (brokerHost == null) {
            terminal.err()
                    .println("The broker listens on this machine only. For real robots, add --broker-listen 0.0.0.0.");
        }
        return Broker.closed(
                fleet.name(),
                authority,
                requireNonNullElse(brokerHost, InetAddress.getLoopbackAddress()),
                requireNonNullElse(brokerPort, BrokerAddress.SECURE_PORT));
    }

    private record TerminalOperator(Terminal terminal) implements Operator {
        @Override
        public void inform(String sentence) {
            terminal.say(sentence);
        }

        @Override
        public void warn(String sentence) {
            terminal.err().println(sentence);
        }

        @Override
        public void noteProgress() {
            Interruption.postpone();
        }
    }
}
