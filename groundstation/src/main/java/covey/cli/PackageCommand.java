package covey.cli;

import covey.fleet.RobotSpec;
import covey.provision.FleetFolder;
import covey.provision.InstallFolder;
import covey.storage.SafeFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "package",
        description =
                "Make the firmware's package and one robot's credentials, for a machine that already runs Ubuntu or Debian.")
final class PackageCommand implements Callable<Integer> {
    @Parameters(paramLabel = "FOLDER", description = "The fleet folder.")
    private Path folder = Path.of("");

    @Option(names = "--robot", paramLabel = "ID", required = true, description = "Which robot the machine is.")
    private String id = "";

    @Option(names = "--out", paramLabel = "DIR", description = "Default: covey-ID, in the present folder.")
    private @Nullable Path out;

    @Option(
            names = "--station",
            paramLabel = "HOST[:PORT]",
            description = "The broker's name or address. Default: found by mDNS.")
    private @Nullable String station;

    @Mixin
    private Terminal terminal = new Terminal();

    @Override
    public Integer call() {
        FleetFolder fleet = FleetFolder.open(folder);
        RobotSpec robot = fleet.robot(id);
        Path target = out == null ? Path.of("covey-" + id) : out;
        try {
            InstallFolder.write(target, fleet, robot, FlashCommand.brokerOf(station));
        } catch (IOException e) {
            throw SafeFiles.unwritable(target);
        }
        terminal.result(
                Map.of("robot", id, "out", target.toAbsolutePath().toString()),
                () -> target + " holds the firmware and " + id
                        + "'s key. Copy the folder to the robot, run 'sudo sh install.sh' in it there, and delete this copy.");
        return 0;
    }
}
