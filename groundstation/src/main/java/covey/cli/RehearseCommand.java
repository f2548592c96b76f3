package covey.cli;

import static covey.input.BadInputException.require;

import covey.compiler.ControllerCompiler;
import covey.link.BrokerAddress;
import covey.provision.FleetFolder;
import covey.provision.RehearsalBoard;
import covey.storage.SafeFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "rehearse",
        description =
                "Run each robot's firmware as a process on simulated devices, for a station to command, until Ctrl-C.")
final class RehearseCommand implements Callable<Integer> {
    /** Each takes about 100 MB. */
    private static final int MOST_ROBOTS = 30;

    @Parameters(paramLabel = "FOLDER", description = "The fleet folder.")
    private Path folder = Path.of("");

    @Option(names = "--robot", paramLabel = "ID", split = ",", description = "Only these. Default: all.")
    private List<String> ids = new ArrayList<>();

    @Option(names = "--broker", paramLabel = "URL", description = "Default: the station's on this machine.")
    private String brokerUrl = "ssl://localhost";

    @Mixin
    private Terminal terminal = new Terminal();

    @Override
    public Integer call() throws InterruptedException {
        FleetFolder opened = FleetFolder.open(folder);
        FleetFolder fleet = new FleetFolder(ControllerCompiler.compiled(opened.fleet()), opened.authority());
        List<String> robots = ids.isEmpty()
                ? fleet.fleet().ids()
                : ids.stream().distinct().map(id -> fleet.robot(id).id()).toList();
        require(
                robots.size() <= MOST_ROBOTS,
                "That is " + robots.size() + " Java processes. Name up to " + MOST_ROBOTS
                        + " with --robot, or use 'covey sim'.");
        Path boards =
                FleetFolder.fleetFile(folder).resolveSibling("credentials").resolve("rehearsal");
        BooleanSupplier interrupted = Interruption.watch();
        List<RehearsalBoard> running = new ArrayList<>();
        try {
            for (String id : robots) {
                running.add(new RehearsalBoard(fleet, id, boards.resolve(id), BrokerAddress.parse(brokerUrl)));
            }
            terminal.result(
                    Map.of("robots", robots, "boards", boards.toAbsolutePath().toString()),
                    () -> String.join(", ", robots) + " run on SIMULATED devices, and look for the station at "
                            + brokerUrl + ". Ctrl-C switches them off.");
            while (!interrupted.getAsBoolean()) {
                for (RehearsalBoard board : running) {
                    board.keepRunning();
                }
                Thread.sleep(250);
            }
        } catch (IOException e) {
            throw SafeFiles.unwritable(boards);
        } finally {
            running.forEach(RehearsalBoard::close);
        }
        return 0;
    }
}
