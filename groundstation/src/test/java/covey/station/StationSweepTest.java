package covey.station;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import covey.message.RobotState;
import covey.testing.Lab;
import covey.testing.Needs;
import covey.testing.Processes;
import covey.testing.Shell;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A sweep on two rehearsed firmware processes, through all that can end it. */
@Tag("long")
class StationSweepTest {
    private static final String FLEET = """
        name: lab
        task: formation
        model: romi
        locating: false
        gains: {alpha: 0.1}
        sensing: {field_of_view_deg: 360}
        robots:
          - {id: r1, start: [-0.6, 0], estimate: [-0.9, 0], goal: [-0.5, 0]}
          - {id: r2, start: [0.6, 0], heading_deg: 180, estimate: [0.9, 0], goal: [0.5, 0]}
        """;

    @TempDir
    Path folder;

    private Object[] sweep(Object... more) {
        return Stream.concat(
                        Stream.of(
                                "sweep",
                                folder,
                                "--vary",
                                "rule.source=paper_law.py,Still.java",
                                "--runs",
                                2,
                                "--seconds",
                                3),
                        Stream.of(more))
                .toArray();
    }

    private Process startSweep(Lab lab) throws IOException {
        return lab.processes.covey("sweep", sweep("--engine", "station", "--port", lab.port, "--out", "real"));
    }

    private List<CSVRecord> table(String name) throws IOException {
        return CSVFormat.DEFAULT
                .builder()
                .setHeader()
                .get()
                .parse(new StringReader(Files.readString(folder.resolve("real/" + name))))
                .getRecords();
    }

    private static void awaitRun(Lab lab, int done) {
        lab.awaitStatus(status -> status.phase() == Phase.RUNNING
                && status.sweep() != null
                && status.sweep().done() == done);
    }

    private static void assertEnds(Lab lab, Process sweep, String reason) throws Exception {
        assertThat(sweep.waitFor(60, TimeUnit.SECONDS)).isTrue();
        assertThat(lab.processes.output("sweep")).contains(reason);
        assertThat(sweep.exitValue()).isEqualTo(1);
    }

    @Test
    void itSurvivesEachInterruptionAndThenRanksTheRules() throws Exception {
        Needs.python();
        Needs.firmware("jar");
        Files.copy(Needs.ROOT.resolve("examples/rules/paper_law.py"), folder.resolve("paper_law.py"));
        Files.writeString(folder.resolve("Still.java"), """
            public class Still implements covey.control.GossipRule {
                public covey.geometry.Vector update(covey.control.Exchange now) { now.record("still", 7); return now.own(); }
            }""");
        try (Lab lab = new Lab(folder, FLEET)) {
            Process boards = lab.processes.covey("rehearse", "rehearse", ".", "--broker", lab.broker);

            Process sweep = startSweep(lab);
            awaitRun(lab, 0);
            assertThat(lab.tell("set", "gains.alpha=0.2").err()).contains("A sweep has the fleet");
            lab.tell("stop", "--emergency");
            assertEnds(lab, sweep, "An emergency stop was called");
            assertThat(lab.status().phase()).isEqualTo(Phase.EMERGENCY_STOP);
            lab.tell("clear");

            sweep = startSweep(lab);
            awaitRun(lab, 1);
            Processes.kill(sweep);
            lab.awaitAll(robot -> robot.state() == RobotState.DISARMED);
            assertThat(table("runs.csv")).hasSize(1);

            sweep = startSweep(lab);
            awaitRun(lab, 2);
            boards.children().findFirst().orElseThrow().destroyForcibly();
            assertEnds(lab, sweep, "gone silent");
            lab.awaitAll(robot -> robot.state() == RobotState.DISARMED);

            sweep = startSweep(lab);
            awaitRun(lab, 3);
            lab.stopStation();
            assertEnds(lab, sweep, "No station answers");
            assertThat(table("runs.csv")).hasSize(3);
            lab.startStation("again.db");

            Shell.json(sweep("--out", folder.resolve("simulated")));
            JsonNode done = Shell.json(sweep(
                    "--engine",
                    "station",
                    "--port",
                    lab.port,
                    "--out",
                    folder.resolve("real"),
                    "--overlay",
                    folder.resolve("simulated")));
            assertThat(done.get("reused_runs").asInt()).isEqualTo(3);
            assertThat(lab.status().sweep()).isNull();
            assertThat(lab.tell("start", "--wait", "--timeout", 30).status()).isZero();
            assertThat(lab.tell("goto", "r1", -0.5, 1.5, "--wait", "--timeout", 0.5)
                            .err())
                    .contains("have not arrived in time");
            lab.tell("stop");
            assertThat(lab.tell("home", "--wait").out()).startsWith("2 of 2 robots are home");
        }
        checkResults();
    }

    private void checkResults() throws IOException {
        List<CSVRecord> runs = table("runs.csv");
        assertThat(runs).extracting(run -> run.get("turn")).containsExactly("1", "4", "2", "3");
        for (CSVRecord run : runs) {
            boolean still = run.get("rule.source").equals("Still.java");
            assertThat(run.get("record.still")).isEqualTo(still ? "7.0" : "");
            assertThat(Double.parseDouble(run.get("battery_volts"))).isBetween(6.0, 9.0);
            for (String measure : List.of("localization_rmse_m", "estimated_localization_rmse_m")) {
                // Both estimates begin 0.3 m out.
                assertThat(Double.parseDouble(run.get(measure))).as(measure).isCloseTo(still ? 0.3 : 0, within(0.1));
            }
        }
        assertThat(table("curves.csv"))
                .filteredOn(point -> point.get("measure").equals("localization_rmse_m")
                        && Double.parseDouble(point.get("seconds")) == 0)
                .hasSize(2)
                .allSatisfy(point ->
                        assertThat(Double.parseDouble(point.get("median"))).isCloseTo(0.3, within(0.05)));
        assertThat(folder.resolve("real/sweep.html")).content().contains(">still, simulated<", ">paper law<");
        assertThat(Shell.json("score", folder.resolve("real")).get("runs").findValues("estimated_rmse_m"))
                .map(JsonNode::asDouble)
                .containsExactlyElementsOf(runs.stream()
                        .map(run -> Double.parseDouble(run.get("estimated_rmse_m")))
                        .toList());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--vary=rate_hz=5,10 | rate_hz cannot be changed",
                "--set=chassis.top_speed=1 | chassis.top_speed cannot be changed",
                "--vary=delay=0,1 | delay cannot be changed",
                "--world=harsh | are for simulation",
                "--vary=loss=0,2 | are probabilities",
                "--shard=0/2 | Leave out --shard",
                "--vary=rule.source=missing.py | missing.py"
            })
    void whatRobotsCannotVaryIsRefusedBeforeTheStationIsCalled(String option, String cause) throws IOException {
        Files.writeString(folder.resolve("fleet.yaml"), FLEET);
        Shell refused = Shell.covey(
                "sweep",
                folder,
                "--engine",
                "station",
                "--port",
                Processes.freePort(),
                "--out",
                folder.resolve("out"),
                option);
        assertThat(refused.err()).contains(cause);
        assertThat(refused.status()).isEqualTo(2);
    }

    @Test
    void aRehearsalHasTheFleetFilesWorldAndDependsOnTheStationForMotionCapture() throws Exception {
        Needs.firmware("jar");
        try (Lab lab = new Lab(
                folder,
                FLEET.replace("id: r1,", "id: r1, hardware: {sight: mocap},") + "world: {sensing: {rate_hz: 2}}\n")) {
            lab.processes.covey("rehearse", "rehearse", ".", "--broker", lab.broker);
            lab.awaitAll(robot -> robot.health() != null);
            lab.awaitStatus(status -> status.preflight().stream()
                    .anyMatch(item -> item.detail().matches(".*r2: only (1\\.\\d+|2|2\\.\\d+) frames a second.*")));
            assertThat(lab.tell("start").err()).contains("no sightings come from the station: it needs --truth");
        }
    }
}
