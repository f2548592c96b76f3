package covey.station;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import covey.message.RobotState;
import covey.score.Errors;
import covey.testing.Lab;
import covey.testing.Needs;
import covey.testing.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The docs' rehearsal: a station and three firmware processes, a law of the user's own, and a day of trials. */
@Tag("long")
class RehearsalTest {
    private static final String FLEET = """
            name: lab
            task: formation
            model: romi
            estimator: fusion
            arena: {x: [-1.5, 1.5], y: [-1.5, 1.5]}
            robots:
              - {id: r1, start: [-0.7, 0]}
              - {id: r2, start: [0.7, 0]}
              - {id: r3, start: [0, 1]}
            """;

    @TempDir
    Path folder;

    @Test
    void aUsersLawReachesTheBoardsAndEachTrialCanBeScored() throws Exception {
        Needs.firmware("jar");
        try (Lab lab = new Lab(folder, FLEET)) {
            lab.processes.covey("rehearse", "rehearse", ".", "--broker", lab.broker);
            // A robot is present before its first round trips and sensor readings have passed preflight.
            lab.awaitAll(robot -> robot.health() != null && robot.lastHeardSeconds() < 0.3);
            // While Java warms up, a slow round trip can fail preflight again, and the script's start with it.
            await().atMost(Duration.ofMinutes(2))
                    .pollInterval(Duration.ofSeconds(1))
                    .until(() -> {
                        lab.processes
                                .start(
                                        "steer",
                                        Needs.program("python3"),
                                        Needs.ROOT.resolve("examples/steer.py"),
                                        lab.port)
                                .waitFor();
                        return !lab.processes.output("steer").contains("HTTP Error 409");
                    });
            assertThat(lab.processes.output("steer")).contains("They have traded places");
            lab.awaitStatus(status -> status.robots().get(0).position().x() > 0.5);
            assertThat(lab.tell("goto", "r3", 0, 9).err()).contains("does not fit the arena");
            assertThat(lab.tell("trial", "second").err()).contains("Stop it first");
            lab.tell("stop");
            // A run's estimated error covers that run alone, however long its trial stays open.
            Thread.sleep(4000);
            JsonNode soon = Shell.json("score", folder.resolve("trial.db")).get("estimated_rmse_m");
            Thread.sleep(3000);
            assertThat(Shell.json("score", folder.resolve("trial.db")).get("estimated_rmse_m"))
                    .isEqualTo(soon);
            assertThat(lab.tell("trial", "second").err()).isEmpty();
            JsonNode score = Shell.json("score", folder.resolve("trial.db"));
            assertThat(score.get("notes")).isEmpty();
            assertThat(score.get("reference_rmse_m").doubleValue()).isLessThan(0.1);

            Files.copy(Needs.ROOT.resolve("examples/controllers/Rendezvous.java"), folder.resolve("Rendezvous.java"));
            Files.writeString(
                    folder.resolve("fleet.yaml"),
                    FLEET + "controller: {source: Rendezvous.java, parameters: {gain: 0.5, radius: 0.25}}\n");
            lab.awaitStatus(status -> status.trial().startsWith("lab-"));
            assertThat(Shell.json("update", folder, "--broker", lab.broker).findValuesAsText("result"))
                    .containsOnly("updated");
            lab.awaitStatus(status -> status.robots().stream().allMatch(Status.RobotStatus::present)
                    && status.preflight().stream()
                            .allMatch(
                                    item -> !item.name().equals("Fleet file") || item.level() == Preflight.Level.PASS));
            lab.tell("start", "--force");
            lab.awaitStatus(status -> Errors.disagreement(
                            status.robots().stream()
                                    .map(Status.RobotStatus::position)
                                    .toList(),
                            null)
                    < 0.35);
            lab.tell("stop");
            replaysWithAndWithoutRunningTheLaw(lab);
        }
    }

    private void replaysWithAndWithoutRunningTheLaw(Lab lab) throws IOException {
        lab.awaitAll(robot -> robot.state() == RobotState.DISARMED);
        Path log = folder.resolve("credentials/rehearsal/r1/state/logs/000000002.jsonl.gz");
        assertThat(Shell.json("replay", log).get("identical").asBoolean()).isTrue();
        Path other = Files.writeString(
                folder.resolve("Other.java"),
                Files.readString(folder.resolve("Rendezvous.java")).replace("pull.times(now", "pull.left().times(now"));
        assertThat(Shell.covey("replay", log, "--controller", other).out()).contains("The outputs differ");
        assertThat(Shell.json("replay", log, "--controller", folder.resolve("Rendezvous.java"))
                        .get("identical")
                        .asBoolean())
                .isTrue();
    }

    @Test
    void aRestartedStationRemembersTheOperatorsFormationAndServesHttps() throws Exception {
        try (Lab lab = new Lab(folder, FLEET)) {
            lab.tell("formation", "wedge");
            await().until(() -> Files.exists(folder.resolve("lab.formation.json")));
            Files.writeString(folder.resolve("fleet.yaml"), FLEET + "colour: red\n");
            lab.awaitStatus(status -> status.alarms().toString().contains("unknown key 'colour'"));
            Files.writeString(folder.resolve("Broken.java"), "class Broken {\n int x = nrom();\n}");
            Files.writeString(folder.resolve("fleet.yaml"), FLEET + "controller: {source: Broken.java}\n");
            lab.awaitStatus(status -> status.alarms().toString().contains("Broken.java, line 2"));
            Files.writeString(folder.resolve("fleet.yaml"), FLEET);
            lab.stopStation();
            lab.processes.covey(
                    "again",
                    "station",
                    ".",
                    "--port",
                    lab.port,
                    "--broker-port",
                    lab.brokerPort,
                    "--log",
                    "again.db",
                    "--https");
            lab.awaitStatus(status -> status.formation().equals("wedge"));
            assertThat(lab.processes.run(
                            Needs.program("curl"),
                            "-sS",
                            "--cacert",
                            "credentials/authority.crt",
                            "https://localhost:" + lab.port + "/api/status"))
                    .contains("again.db");
            assertThat(lab.tell("status", "--authority", folder.resolve("credentials/authority.crt"))
                            .status())
                    .isZero();
            Shell.json("init", folder.resolve("other"), "--robots", 1);
            assertThat(lab.tell("status", "--authority", folder.resolve("other/credentials/authority.crt"))
                            .err())
                    .contains("does not show a certificate of that authority");
        }
    }
}
