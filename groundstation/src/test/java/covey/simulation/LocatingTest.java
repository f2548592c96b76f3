package covey.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import covey.firmware.ControlLoop;
import covey.firmware.StopLatch;
import covey.fleet.Fleet;
import covey.fleet.WorldPreset;
import covey.geometry.Vector;
import covey.message.Location;
import covey.message.RobotState;
import covey.score.Errors;
import covey.score.RobotSnapshot;
import covey.score.RunVerdict;
import covey.station.Station;
import covey.station.StationHandle;
import covey.station.Status;
import covey.testing.Lab;
import covey.testing.Needs;
import covey.testing.RandomFleet;
import covey.testing.Scenario;
import covey.testing.Shell;
import covey.testing.TestFleets;
import covey.trial.TrialSink;
import covey.world.World;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

@Tag("long")
class LocatingTest {
    private static Status after(Simulation simulation, double seconds) {
        simulation.run(RunLength.ofSeconds(seconds), () -> false);
        return simulation.handle().read(Station::status);
    }

    @ParameterizedTest
    @EnumSource(
            names = {
                "BY_LANDMARKS",
                "BY_ONE_MARK",
                "BY_NOTHING",
                "TWO_ROBOTS",
                "ROW_WITH_WRONG_MARKS",
                "BLOCK_WITH_WRONG_MARKS"
            })
    void robotsThatArePutDownAnywhereStayOnTheirSpotsUntilLocatedAndThenArrive(Scenario scenario) {
        // The pair of seed 1 is too close to read each other's tags, and has a test of its own.
        Simulation simulation = scenario.simulation(scenario == Scenario.TWO_ROBOTS ? 2 : 1, WorldPreset.TYPICAL);
        List<Outcome.RobotOutcome> before =
                simulation.run(RunLength.ofSeconds(0), () -> false).robots();
        Outcome outcome = simulation.run(RunLength.ofSeconds(0), () -> false);
        for (double seconds = 0.5; outcome.locatedSeconds() == null && seconds < 20; seconds += 0.5) {
            assertThat(outcome.robots())
                    .zipSatisfy(
                            before,
                            (now, then) -> assertThat(now.position().distanceTo(then.position()))
                                    .isLessThan(0.03));
            outcome = simulation.run(RunLength.ofSeconds(seconds), () -> false);
        }
        outcome = simulation.run(RunLength.ofSeconds(30), () -> false);
        assertThat(outcome.verdict()).isEqualTo(RunVerdict.REACHED);
        assertThat(outcome.goalRmseM()).isLessThan(0.1);
    }

    @Test
    void aPairThatIsTooCloseToReadEachOtherStandsAndSaysWhatToDo() {
        Outcome outcome = Scenario.TWO_ROBOTS.run(1, WorldPreset.TYPICAL);
        assertThat(outcome.minSeparationM()).isBetween(0.24, 0.28);
        assertThat(outcome.verdict()).isEqualTo(RunVerdict.UNLOCATED);
        assertThat(outcome.verdictDetail()).contains("leave a robot's width between them");
    }

    /** In the first two, a twisted frame nearly fits a stray mark. In the last, a robot stands far from the one that founds the frame. */
    @ParameterizedTest
    @CsvSource({"ROW_WITH_WRONG_MARKS, 100163", "BLOCK_WITH_WRONG_MARKS, 100088", "BY_NOTHING, 100059"})
    void awkwardStartsEndAtTheirPlaces(Scenario scenario, long seed) {
        Outcome outcome = scenario.run(seed, WorldPreset.TYPICAL);
        assertThat(outcome.verdict()).isEqualTo(RunVerdict.REACHED);
        assertThat(outcome.goalRmseM()).isLessThan(0.1);
    }

    /** Two robots' estimates are dragged a metre while they are still being confirmed. */
    @Test
    void anEstimateThatStraysFromItsSearchIsNotConfirmed() {
        assertThat(Scenario.BLOCK_WITH_WRONG_MARKS
                        .run(400_057, WorldPreset.HARSH)
                        .verdict())
                .isEqualTo(RunVerdict.REACHED);
    }

    @Test
    void aRobotThatSeesNothingTakesEvenARoughMarkOnTrust() {
        Fleet fleet = RandomFleet.parse(
                "{task: formation, model: romi, estimator: fusion, robots: [{id: a, start: [0, 0], estimate_std_deg: 20, goal: [0.5, 0]}]}");
        Status status = after(TestFleets.simulation(fleet, 0), 20);
        assertThat(status.verdict()).isEqualTo(RunVerdict.REACHED);
        assertThat(status.robots().get(0).locationNote()).contains("assumes that it is on its mark");
    }

    /** Without a gyro its turns are about 3% out, so two in one direction would leave it 20° and 0.2 m from its goal. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
 sensing: {heading: none}
 script: [{at: 1, locate: true}]
 """)
    void aRobotThatSeesNothingKeepsItsMarksHeading(String keys) {
        Fleet fleet = RandomFleet.parse(
                "{task: formation, model: romi, estimator: fusion, robots: [{id: a, start: [0, 0], goal: [0.5, 0]}], "
                        + keys + "}");
        for (long seed = 0; seed < 5; seed++) {
            Outcome outcome = TestFleets.simulation(fleet, seed).run(RunLength.ofSeconds(20), () -> false);
            assertThat(outcome.verdict()).isEqualTo(RunVerdict.REACHED);
            assertThat(outcome.goalRmseM()).isLessThan(0.1);
        }
    }

    @Test
    void withEveryMarkWrongNobodyDrives() {
        assertThat(Scenario.EVERY_MARK_WRONG.run(0, WorldPreset.TYPICAL).verdict())
                .isEqualTo(RunVerdict.UNLOCATED);
    }

    @Test
    void aLandmarkWhoseAtIsWrongIsNamedOnceAndNotObeyed() {
        Simulation simulation = TestFleets.simulation(
                RandomFleet.parse(TestFleets.six(0, TestFleets.LANDMARKS + "world: {landmarks: {c: [0.8, 1.7]}}\n")),
                0);
        Status status = after(simulation, 30);
        assertThat(status.suspects()).containsExactly("c");
        assertThat(status.alarms())
                .singleElement()
                .asString()
                .matches("c stands near \\(0\\.[789], 1\\.[678]\\), not where the fleet file says.*");
        assertThat(simulation.snapshots()).allMatch(robot -> robot.localizationError() < 0.06);
    }

    /** After 1.8 s of the test, one wheel has gone forwards and not yet back. */
    @Test
    void aSelfTestThatIsCutShortDoesNotTurnTheFrame() {
        Fleet fleet = RandomFleet.parse(
                "{task: formation, model: romi, estimator: fusion, robots: [{id: a, start: [0, 0], goal: [1, 0]}]}");
        World world = new World(fleet, 0);
        VirtualNetwork network = new VirtualNetwork(NetworkConditions.CLEAR, 0);
        StationHandle handle = network.add(new Station(fleet, 1, TrialSink.NONE));
        network.add(
                "a",
                new ControlLoop(
                        fleet.configOf(fleet.robots().get(0)), "boot", 0, world.devicesOf("a"), new StopLatch()),
                null);
        network.runUntil(1, () -> false);
        handle.command(Station::selfTest);
        network.runUntil(2.8, () -> false);
        handle.command(Station::stop);
        network.runUntil(4, () -> false);
        assertThat(world.poseOf("a", 4).heading().radians()).isLessThan(-0.3);
        handle.command(Station::start);
        network.runUntil(30, () -> false);
        assertThat(world.poseOf("a", 30).position().distanceTo(Vector.of(1, 0))).isLessThan(0.15);
    }

    @Test
    void aRobotThatIsCarriedIsAtOnceNoLongerLocated() {
        Simulation simulation = TestFleets.simulation(
                RandomFleet.parse(TestFleets.six(0, "script: [{at: 15, move: {robot: r1, to: [-1.5, 0]}}]\n")), 0);
        assertThat(after(simulation, 14.9).robots().get(0).location()).isEqualTo(Location.LOCATED);
        assertThat(after(simulation, 15.5).robots().get(0).location()).isEqualTo(Location.LOCATING);
        assertThat(after(simulation, 40).verdict()).isEqualTo(RunVerdict.REACHED);
    }

    @Test
    void surveyedLandmarksHoldThePatrolsMap() {
        Simulation simulation = Scenario.SURVEYED_PATROL.simulation(0, WorldPreset.TYPICAL);
        List<RobotSnapshot> samples = new ArrayList<>();
        for (int seconds = 30; seconds <= 180; seconds += 10) {
            after(simulation, seconds);
            samples.addAll(simulation.snapshots());
        }
        assertThat(Errors.rmseAfterAlignment(
                        samples.stream()
                                .map(robot -> robot.estimate().position())
                                .toList(),
                        samples.stream().map(robot -> robot.truth().position()).toList()))
                .isLessThan(0.1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
 b and c would be out of sight | robots: [{id: a, start: [0, 0]}, {id: b, start: [5, 0], estimate: unknown}, {id: c, start: [6, 0], estimate: unknown}]
 b would be out of sight       | robots: [{id: a, start: [0, 0]}, {id: b, start: [2, 0], estimate: unknown}], obstacles: [{at: [1, 0], radius: 0.3}]
 Add 2 more marks              | robots: [{id: a, start: [0, 0]}, {id: b}], sensing: {bearing_only: true}
 A survey needs ranges         | robots: [{id: a, start: [0, 0]}], landmarks: [{id: n}], sensing: {bearing_only: true}
 post of n stands too near     | robots: [{id: a, start: [0, 0], goal: [1, 0]}], landmarks: [{id: n, at: [1.1, 0]}]
 a would start in an obstacle  | robots: [{id: a, start: [0, 0]}], obstacles: [{at: [0, 0], radius: 0.3}]
 depend on a single     | robots: [{id: a, start: [0, 0]}]
 Set rate_hz to 5              | robots: [{id: a, start: [0, 0]}], world: {radio: {frames_per_s: 130}}
 crop or turn the picture      | robots: [{id: a, start: [0, 0]}], hardware: {camera_options: [--roi, '0,0,0.5,0.5']}
 robots cannot tell where      | robots: [{id: a}], arena: {x: [0, 1], y: [0, 1]}
 """)
    void checkSaysWhatIsMissing(String words, String keys, @TempDir Path folder) throws IOException {
        Shell run = Shell.covey(
                "check",
                Files.writeString(
                        folder.resolve("fleet.yaml"),
                        "{task: formation, model: romi, estimator: fusion, " + keys + "}"));
        assertThat((run.out() + run.err()).replaceAll("\\s+", " ")).contains(words);
    }

    @Test
    void separateFirmwaresThatAreToldNothingLocateOverARealBroker(@TempDir Path folder) throws Exception {
        try (Lab lab = new Lab(
                folder,
                "task: formation\nmodel: romi\nestimator: fusion\nformation: {shape: circle}\nrobots: [{id: r1, start: [0, 0]}, {id: r2, start: [1, 0.3], heading_deg: 70, estimate: unknown}, {id: r3, start: [-0.2, 0.9], heading_deg: 200, estimate: unknown}]")) {
            for (String id : List.of("r1", "r2", "r3")) {
                lab.processes.java(id, "-jar", Needs.firmware("jar"), lab.board(id, "simulated"));
            }
            lab.awaitAll(robot -> robot.location() == Location.LOCATING);
            assertThat(lab.tell("locate").status()).isZero();
            lab.awaitAll(robot -> robot.location() == Location.LOCATED && robot.state() == RobotState.DISARMED);
            assertThat(lab.status().robots())
                    .allMatch(robot -> robot.estimate().position().distanceTo(robot.position()) < 0.15);
            assertThat(lab.tell("start").err()).isEmpty();
            lab.awaitStatus(status -> status.verdict() == RunVerdict.REACHED);
        }
    }
}
