package covey.firmware;

import static java.nio.charset.StandardCharsets.UTF_8;

import covey.fleet.Fleet;
import covey.fleet.RobotSpec;
import covey.message.Json;
import covey.simulation.Network;
import covey.simulation.NetworkConditions;
import covey.simulation.VirtualNetwork;
import covey.usercode.UserCode;
import covey.world.World;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.zip.GZIPOutputStream;

/** Runs a simulated fleet in which one robot keeps a log, as a board does. */
public final class LoggedControlLoop {
    private LoggedControlLoop() {}

    public static Path record(RobotLog.Heading heading, Fleet fleet, double seconds, Path folder) throws IOException {
        World world = new World(fleet, 1);
        List<Object> lines = new ArrayList<>(List.of(heading));
        try (Network network = new VirtualNetwork(NetworkConditions.CLEAR, 1);
                UserCode code = new UserCode(false)) {
            for (RobotSpec spec : fleet.robots()) {
                ControlLoop controlLoop =
                        new ControlLoop(fleet.configOf(spec), "boot", 1, world.devicesOf(spec.id()), new StopLatch());
                if (spec.id().equals(heading.id())) {
                    controlLoop = new ControlLoop(
                            heading.robot(fleet),
                            world.devicesOf(spec.id()),
                            new StopLatch(),
                            step -> lines.add(RobotLog.Line.of(step)),
                            null);
                }
                controlLoop.run(fleet.configOf(spec), code);
                network.add(spec.id(), controlLoop, controlLoop.presence().offline());
            }
            network.runUntil(seconds, () -> false);
        }
        Path file = folder.resolve("robot" + RobotLog.ENDING);
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
            out.write(lines.stream()
                    .map(line -> Json.write(line) + "\n")
                    .collect(Collectors.joining())
                    .getBytes(UTF_8));
        }
        return file;
    }
}
