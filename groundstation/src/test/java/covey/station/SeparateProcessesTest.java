package covey.station;

import static covey.testing.Shell.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import covey.message.Json;
import covey.message.RobotState;
import covey.testing.Needs;
import covey.testing.Processes;
import covey.testing.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The station, four firmware jars and Mosquitto, each in a process of its own. */
class SeparateProcessesTest {
    private static final Duration PATIENCE = Duration.ofSeconds(90);

    @TempDir
    Path folder;

    private Processes processes;
    private int brokerPort;
    private int port;

    @BeforeEach
    void prepare() throws IOException {
        processes = new Processes(folder);
        brokerPort = Processes.freePort();
        port = Processes.freePort();
        Files.writeString(folder.resolve("fleet.yaml"), """
                name: four
                task: formation
                gains: {alpha: 0.2, sigma: 0.1}
                robots:
                  - {id: r1, start: [0, 0], estimate: [0.5, 0]}
                  - {id: r2, start: [3, 0], estimate: [3, 0.5]}
                  - {id: r3, start: [3, 3], estimate: [2.6, 3.3]}
                  - {id: r4, start: [0, 3], estimate: [0.3, 2.6]}
                """);
    }

    @AfterEach
    void endProcesses() {
        processes.close();
    }

    private Process robot(String id) throws IOException {
        Path file = Files.writeString(
                folder.resolve(id + ".yaml"),
                "{version: 1, id: %s, fleet: fleet.yaml, broker: 'tcp://127.0.0.1:%d', devices: simulated}"
                        .formatted(id, brokerPort));
        return processes.java(id, "-jar", Needs.file("firmware/target/covey-firmware.jar", "run mvn verify"), file);
    }

    private void awaitStatus(Predicate<Status> wanted) {
        await().atMost(PATIENCE)
                .pollInterval(Duration.ofMillis(200))
                .ignoreExceptions()
                .until(() -> Json.MAPPER.treeToValue(json("status", "--port", port), Status.class), wanted);
    }

    private void awaitRobots(int count, RobotState state) {
        awaitStatus(status -> status.robots().stream()
                        .filter(robot -> robot.present() && robot.state() == state)
                        .count()
                == count);
    }

    /** Judged by the farthest pair of true positions, which the shape fixes. */
    private void awaitSettled(double widthMetres) {
        awaitRobots(4, RobotState.RUNNING);
        awaitStatus(status -> status.score().formationRmseM() < 0.01
                && Math.abs(widthMetres
                                - status.robots().stream()
                                        .flatMapToDouble(a -> status.robots().stream()
                                                .mapToDouble(b -> a.position().distanceTo(b.position())))
                                        .max()
                                        .orElseThrow())
                        < 0.02);
    }

    @Test
    void theFleetSettlesAgainAfterARobotAndTheBrokerAreKilled() throws Exception {
        Process broker = processes.mosquitto(brokerPort);
        Process station = processes.covey(
                "station",
                "station",
                "fleet.yaml",
                "--broker",
                "tcp://127.0.0.1:" + brokerPort,
                "--port",
                port,
                "--log",
                "trial.db");
        for (String id : List.of("r1", "r2", "r3")) {
            robot(id);
        }
        awaitRobots(3, RobotState.DISARMED);
        json("formation", "circle", "--radius", 1, "--port", port);
        json("start", "--port", port);
        Process late = robot("r4");
        awaitSettled(2);
        assertThat(processes.output("r4")).contains("SIMULATED");
        assertThat(processes.run(
                        Needs.program("mosquitto_sub"),
                        "-h",
                        "127.0.0.1",
                        "-p",
                        brokerPort,
                        "-v",
                        "-C",
                        1,
                        "-t",
                        "covey/four/robot/r1/request/r2"))
                .startsWith("covey/four/robot/r1/request/r2 {\"v\":1,\"from\":\"r1\",\"to\":\"r2\"");

        processes.run(
                Needs.program("mosquitto_pub"),
                "-h",
                "127.0.0.1",
                "-p",
                brokerPort,
                "-t",
                "covey/four/robot/r2/request/r1",
                "-m",
                "{not json");
        awaitStatus(status -> status.robots().get(0).health().dropped() == 1);
        json("formation", "line", "--spacing", 1, "--port", port);
        awaitSettled(3);

        late.destroyForcibly().waitFor();
        awaitStatus(status -> !status.robots().get(3).present());
        robot("r4");
        awaitSettled(3);

        broker.destroyForcibly().waitFor();
        awaitStatus(status -> status.robots().stream().noneMatch(Status.RobotStatus::present));
        json("formation", "column", "--spacing", 2, "--port", port);
        processes.mosquitto(brokerPort);
        awaitSettled(6);

        json("stop", "--emergency", "--port", port);
        awaitRobots(4, RobotState.EMERGENCY_STOP);
        assertThat(Shell.covey("start", "--port", port).err()).contains("emergency stop is latched");
        assertThat(folder.resolve("state-r4/stop")).exists();
        json("clear", "--port", port);
        awaitRobots(4, RobotState.DISARMED);

        station.destroyForcibly().waitFor();
        assertThat(
                        processes.run(
                                Needs.program("sqlite3"),
                                "trial.db",
                                "PRAGMA integrity_check; SELECT count(DISTINCT robot) FROM samples WHERE formation_error_m < 0.01"))
                .isEqualTo("ok\n4");
    }
}
