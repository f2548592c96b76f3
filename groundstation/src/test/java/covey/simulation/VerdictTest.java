package covey.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import covey.fleet.EstimatorKind;
import covey.message.Json;
import covey.score.RobotSnapshot;
import covey.testing.Processes;
import covey.testing.RandomFleet;
import covey.testing.Scenario;
import covey.testing.Shell;
import covey.testing.TestFleets;
import covey.trial.Entry;
import covey.trial.TrialSink;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

@Tag("long")
class VerdictTest {
    private static final String ROMI = "task: formation\nmodel: romi\nestimator: fusion\n";

    @TempDir
    Path folder;

    private Path file(String text) throws IOException {
        return Files.writeString(folder.resolve("fleet.yaml"), text);
    }

    /** Each world differs from what the robot was told in a way that it cannot sense. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
 contact    | 1 | touched obstacle 1 at | {id: a, start: [0, 0], goal: [1, 0]} | obstacles: [{at: [1, 0.5], radius: 0.2}], world: {chassis: {diameter_m: 0.8}}
 outside    | 1 | a crossed the arena   | {id: a, start: [0, 0], heading_deg: 180, estimate_heading_deg: 0, goal: [1.5, 0]} | arena: {x: [-1, 2], y: [-1, 1]}
 misplaced  | 1 | a believes            | {id: a, start: [0, 1], estimate: [0, 0], goal: [1, 0]} | name: x
 faulted    | 1 | battery               | {id: a, start: [0, 0], goal: [1, 0]} | safety: {min_volts: 9}
 unlocated  | 1 | b sees no robot       | {id: a, start: [0, 0]}, {id: b, start: [9, 0], estimate: unknown} | name: x
 blocked    | 1 | a is paused because its position is too uncertain | {id: a, start: [0, 0], goal: [9, 0]} | safety: {max_std_m: 0.1}, sensing: {field_of_view_deg: 360}
 unfinished | 0 | still on the way: a   | {id: a, start: [0, 0], goal: [90, 0]} | safety: {max_std_m: 9}
 reached    | 0 | 1 of 1 robots are at their places | {id: a, start: [0, 0], goal: [1, 0]} | name: x
 """)
    void eachEndHasItsVerdictItsCauseAndItsExitStatus(
            String verdict, int status, String cause, String robots, String more) throws IOException {
        Path log = folder.resolve("trial.db");
        Shell run = Shell.covey(
                "sim",
                file("{task: formation, model: romi, estimator: fusion, robots: [" + robots + "], " + more + "}"),
                "--seconds",
                30,
                "--log",
                log);
        assertThat(run.out().lines().findFirst())
                .get()
                .asString()
                .startsWith(verdict + ": ")
                .contains(cause);
        assertThat(run.status()).isEqualTo(status);
        Shell.json("report", log);
        assertThat(folder.resolve("trial.html")).content().contains("Verdict: " + verdict);
    }

    @Test
    void aSweepIsTheSameOnOneCoreAndEachRunIsThatOfItsSeed() throws Exception {
        Path fleet = file(Scenario.TWO_ROBOTS.text(0));
        JsonNode sweep = Shell.json("sim", fleet, "--runs", 4, "--seed", 7, "--seconds", 20);
        assertThat(sweep.at("/verdicts/reached").intValue()).isEqualTo(4);
        assertThat(sweep.at("/runs/2/seed").intValue()).isEqualTo(9);
        assertThat(sweep.at("/runs/2/robots"))
                .isEqualTo(
                        Shell.json("sim", fleet, "--seed", 9, "--seconds", 20).get("robots"));
        try (Processes processes = new Processes(folder)) {
            processes
                    .java(
                            "one",
                            "-XX:ActiveProcessorCount=1",
                            "-cp",
                            System.getProperty("java.class.path"),
                            "covey.cli.Covey",
                            "sim",
                            fleet,
                            "--runs",
                            4,
                            "--seed",
                            7,
                            "--seconds",
                            20,
                            "--json")
                    .waitFor();
            assertThat(Json.MAPPER.readTree(processes.output("one").replaceFirst("(?s)^[^{]*", "")))
                    .isEqualTo(sweep);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"BY_ONE_MARK", "HEXAGON_GOSSIP", "SURVEYED_PATROL", "DOOR"})
    void messagesThatGoThroughTheWireFormatGiveTheSameRun(Scenario scenario) {
        List<Outcome> outcomes = Stream.of(false, true)
                .parallel()
                .map(encoded -> {
                    VirtualNetwork network = new VirtualNetwork(new NetworkConditions(0.1, 0, 0.005), 0);
                    if (encoded) {
                        network.useWireFormat();
                    }
                    return new Simulation(RandomFleet.parse(scenario.text(0)), network, 0, 1, TrialSink.NONE)
                            .run(RunLength.ofSeconds(20), () -> false);
                })
                .toList();
        assertThat(outcomes.get(1)).isEqualTo(outcomes.get(0));
    }

    /** Two robots stand still, and see a phantom every ten seconds. The same world without phantoms is the yardstick. */
    @ParameterizedTest
    @EnumSource(EstimatorKind.class)
    void phantomsLeaveEstimatesWhereTheyWere(EstimatorKind estimator) {
        assertThat(worstErrorMetres(estimator, 6)).isLessThan(worstErrorMetres(estimator, 0) + 0.03);
    }

    private static double worstErrorMetres(EstimatorKind estimator, int phantomsPerMinute) {
        Simulation simulation = TestFleets.simulation(
                RandomFleet.parse(
                                ROMI + TestFleets.LANDMARKS + "world: {camera: {phantoms_per_min: " + phantomsPerMinute
                                        + "}}\nrobots: [{id: r1, start: [0, 0]}, {id: r2, start: [1, 0], heading_deg: 180}]")
                        .withEstimator(estimator),
                0);
        return IntStream.range(12, 120)
                .boxed()
                .flatMap(seconds -> {
                    simulation.run(RunLength.ofSeconds(seconds), () -> false);
                    return simulation.snapshots().stream();
                })
                .mapToDouble(RobotSnapshot::localizationError)
                .max()
                .orElseThrow();
    }

    /** A stall of 0.3 s ends before a lease of 0.5 s that is renewed every 0.1 s, and one of 0.6 s does not. */
    @ParameterizedTest
    @CsvSource({"0.3, false", "0.6, true"})
    void aStallPausesARobotOnlyIfItOutlastsTheLease(double seconds, boolean pauses) {
        List<Entry> entries = new ArrayList<>();
        new Simulation(
                        RandomFleet.parse(ROMI + "world: {radio: {stalls_per_min: 4, stall_s: " + seconds
                                + "}}\nrobots: [{id: a, start: [0, 0]}]"),
                        new VirtualNetwork(NetworkConditions.CLEAR, 0),
                        0,
                        1,
                        entries::add)
                .run(RunLength.ofSeconds(90), () -> false);
        assertThat(entries.stream()
                        .anyMatch(entry -> entry instanceof Entry.Event event
                                && event.text().contains("lease has expired")))
                .isEqualTo(pauses);
    }
}
