package covey.cli;

import static covey.input.BadInputException.require;

import covey.link.BrokerAddress;
import covey.provision.FleetFolder;
import covey.provision.ServiceClient;
import java.nio.file.Path;
import java.time.Duration;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** How the commands that call on robots reach them. */
final class ServiceOptions {
    @Parameters(paramLabel = "FOLDER", arity = "0..1", description = "The fleet folder. Default: this one.")
    Path folder = Path.of(".");

    @Option(names = "--broker", paramLabel = "URL", description = "Default: the station's own, ssl://127.0.0.1:8883.")
    private String broker = "ssl://127.0.0.1";

    @Option(names = "--wait", paramLabel = "S", description = "How long a robot may stay silent. Default: 10.")
    private double waitSeconds = 10;

    ServiceClient open(FleetFolder fleet) {
        require(waitSeconds > 0, "--wait must be above 0.");
        return new ServiceClient(fleet, BrokerAddress.parse(broker), Duration.ofMillis(Math.round(1000 * waitSeconds)));
    }
}
