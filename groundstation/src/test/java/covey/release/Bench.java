package covey.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import covey.cli.Covey;
import covey.message.Json;
import covey.testing.Processes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A fleet folder with one build's station and any build's boards, each a process on loopback. */
final class Bench implements AutoCloseable {
    static final List<String> ROBOTS = List.of("r1", "r2");

    final Path folder;
    final Processes processes;
    final int port = Processes.freePort();
    final int brokerPort = Processes.freePort();
    final String broker = "ssl://127.0.0.1:" + brokerPort;

    private final Build station;

    Bench(Build station, Path folder) throws IOException {
        this.station = station;
        this.folder = folder;
        processes = new Processes(folder);
    }

    /** Today's station, for a copy of all that a tour left. */
    static Bench todayOnCopyOf(Tour tour, Path folder) throws IOException {
        copy(tour.folder, folder);
        return new Bench(Build.TODAY, folder);
    }

    /** Returns what it prints once it serves. */
    JsonNode startStation() throws IOException {
        return firstAnswer(
                start("station", ".", "--port", port, "--broker-port", brokerPort, "--log", "trial-" + station + ".db"),
                "station");
    }

    /** A command of the station's build that runs until it is ended. */
    Process start(String command, Object... options) throws IOException {
        return processes.java(
                command,
                Stream.concat(
                                Stream.of("-cp", station.classPath(), Covey.class.getName(), command, "--json"),
                                Stream.of(options))
                        .toArray());
    }

    JsonNode firstAnswer(Process process, String command) throws IOException {
        await().atMost(Duration.ofMinutes(2))
                .until(() -> !process.isAlive() || processes.output(command).contains("}\n"));
        String output = processes.output(command);
        assertThat(process.isAlive())
                .as("covey %s of %s runs: %s", command, station, output)
                .isTrue();
        return Json.MAPPER.readTree(
                output.lines().filter(line -> line.startsWith("{")).findFirst().orElseThrow());
    }

    /** The robot file that flashing wrote, changed only where it names the Pi: devices, state folder and broker. */
    Path robotFile(String id) throws IOException {
        Path identity = folder.resolve("card-" + id + "/covey/identity");
        return Files.writeString(
                identity.resolve("bench.yaml"),
                Files.readString(identity.resolve("robot.yaml"))
                        .replace("devices: real", "devices: simulated")
                        .replaceFirst("(?m)^state: .*", "state: " + state(id))
                        .replaceFirst("(?m)^broker: .*", "broker: " + broker));
    }

    Path state(String id) {
        return folder.resolve("state-" + id);
    }

    /** Installs a build's package, launcher and Java options included, and restarts it as systemd would. */
    void startBoard(Build firmware, String id) throws IOException {
        Path installed = Files.createTempDirectory(folder, "package-");
        copy(firmware.file("firmware/src/main/deb"), installed);
        Files.copy(firmware.firmwareJar(), installed.resolve("covey-firmware.jar"));
        processes.start(
                id,
                "env",
                "STATE_DIRECTORY=" + state(id),
                "sh",
                "-c",
                "while true; do sh \"$0\" \"$1\"; sleep 0.2; done",
                installed.resolve("launch"),
                robotFile(id));
    }

    JsonNode tell(Object... command) throws Exception {
        return station.json(
                Stream.concat(Stream.of(command), Stream.of("--port", port)).toArray());
    }

    /** For the commands that call on robots through the broker. */
    JsonNode call(String command, Object... options) throws Exception {
        return station.json(
                Stream.concat(Stream.of(command, folder, "--broker", broker, "--wait", 30), Stream.of(options))
                        .toArray());
    }

    void awaitState(String state) {
        awaitRobots("is " + state, robot -> robot.path("state").asText().equals(state));
    }

    void awaitRobots(String what, Predicate<JsonNode> wanted) {
        await("every robot " + what)
                .atMost(Duration.ofSeconds(90))
                .pollInterval(Duration.ofMillis(250))
                .untilAsserted(() -> assertThat(tell("status").path("robots"))
                        .hasSameSizeAs(ROBOTS)
                        .allMatch(robot -> robot.path("present").asBoolean() && wanted.test(robot)));
    }

    void awaitPresent(String... ids) {
        await().atMost(Duration.ofSeconds(90))
                .pollInterval(Duration.ofMillis(250))
                .untilAsserted(() -> assertThat(tell("status").path("robots"))
                        .filteredOn(robot -> robot.path("present").asBoolean())
                        .extracting(robot -> robot.path("id").asText())
                        .containsExactly(ids));
    }

    static void copy(Path from, Path to) throws IOException {
        try (Stream<Path> tree = Files.walk(from)) {
            for (Path path : tree.toList()) {
                Path target = to.resolve(from.relativize(path));
                if (Files.isDirectory(path)) {
                    Files.createDirectories(target);
                } else {
                    Files.copy(path, target);
                }
            }
        }
    }

    @Override
    public void close() {
        processes.close();
    }
}
