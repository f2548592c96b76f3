package covey.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import covey.compiler.ControllerCompiler;
import covey.fleet.file.FleetFile;
import covey.fleet.file.RobotsCopy;
import covey.message.Json;
import covey.station.Status;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A fleet folder with its station running in a process of its own, on loopback. */
public final class Lab implements AutoCloseable {
    public final Path folder;
    public final Processes processes;
    public final int port = Processes.freePort();
    public final int brokerPort = Processes.freePort();
    public final String broker = "ssl://127.0.0.1:" + brokerPort;

    private Process station;
    private boolean killed;

    public Lab(Path folder, String fleet) throws IOException {
        this.folder = folder;
        processes = new Processes(folder);
        Files.writeString(folder.resolve("fleet.yaml"), fleet);
        Shell.json("init", folder);
        startStation("trial.db");
    }

    public void startStation(String log) throws IOException {
        killed = false;
        station = processes.covey("station", "station", ".", "--port", port, "--broker-port", brokerPort, "--log", log);
        awaitStatus(status -> true);
    }

    /** The robot file of a board that holds only what its card would. */
    public static Path board(Path folder, String id, String more) throws IOException {
        Path board = Files.createDirectories(folder.resolve("board-" + id));
        for (String name : List.of("authority.crt", "signing.pub", "robots/" + id + ".crt", "robots/" + id + ".key")) {
            Files.copy(
                    folder.resolve("credentials/" + name),
                    board.resolve(name.replace("robots/" + id, "robot")),
                    StandardCopyOption.REPLACE_EXISTING);
        }
        Files.writeString(
                board.resolve("fleet.yaml"),
                RobotsCopy.of(ControllerCompiler.compiled(FleetFile.read(folder.resolve("fleet.yaml"))))
                        .text());
        return Files.writeString(
                board.resolve("robot.yaml"),
                "id: " + id + "\nfleet: fleet.yaml\ncredentials: .\nstate: state\n" + more);
    }

    public Path board(String id, String devices) throws IOException {
        return board(folder, id, "broker: " + broker + "\ndevices: " + devices);
    }

    public Shell tell(Object... command) {
        return Shell.covey(
                Stream.concat(Stream.of(command), Stream.of("--port", port)).toArray());
    }

    public Status status() throws IOException {
        return Json.MAPPER.treeToValue(Shell.json("status", "--port", port), Status.class);
    }

    public void awaitStatus(Predicate<Status> wanted) {
        await().atMost(Duration.ofMinutes(2))
                .pollInterval(Duration.ofMillis(250))
                .ignoreExceptions()
                .failFast(() -> assertThat(killed || station.isAlive())
                        .as(() -> "the station has ended with status " + station.exitValue() + ": " + stationOutput())
                        .isTrue())
                .until(this::status, wanted);
    }

    private String stationOutput() {
        try {
            return processes.output("station");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public void awaitAll(Predicate<Status.RobotStatus> wanted) {
        awaitStatus(status -> status.robots().stream().allMatch(robot -> robot.present() && wanted.test(robot)));
    }

    public Process station() {
        return station;
    }

    public void stopStation() {
        killed = true;
        Processes.kill(station);
    }

    @Override
    public void close() {
        processes.close();
    }
}
