package covey.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import covey.fleet.Fleet;
import covey.fleet.WorldPreset;
import covey.score.RunVerdict;
import covey.station.Plan;
import covey.testing.RandomFleet;
import covey.testing.Scenario;
import covey.testing.Shell;
import covey.testing.TestFleets;
import covey.testing.Trouble;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("long")
class RoomTest {
    private static final String ROMI = "task: formation\nmodel: romi\nestimator: fusion\n";
    private static final String THREE =
            "robots: [{id: a, start: [-0.2, -0.6]}, {id: b, start: [0, 0]}, {id: c, start: [-0.2, 0.6]}]\n";

    private static Outcome run(String text, double seconds) {
        return TestFleets.simulation(RandomFleet.parse(ROMI + text), 0).run(RunLength.ofSeconds(seconds), () -> false);
    }

    @ParameterizedTest
    @EnumSource(names = {"DOOR", "CLUTTER", "MIXED_CHASSIS"})
    void allGetThroughWithoutATouch(Scenario scenario) {
        assertThat(scenario.simulation(0, WorldPreset.TYPICAL)
                        .run(RunLength.ofSeconds(70), () -> false)
                        .verdict())
                .isEqualTo(RunVerdict.REACHED);
    }

    /** It faces the spot where it last heard a robot that has since driven out of earshot. */
    @Test
    void aRobotThatParksOutOfSightStaysLocated() {
        assertThat(Scenario.CLUTTER
                        .simulation(500_097, WorldPreset.TYPICAL)
                        .run(RunLength.ofSeconds(50), () -> false)
                        .verdict())
                .isEqualTo(RunVerdict.REACHED);
    }

    /** One robot of each fleet is 0.13 to 0.3 m out beside the room, begins its search twice, or has missed where another parked. */
    @ParameterizedTest
    @ValueSource(longs = {200024, 200027, 200076, 300023})
    void robotsThatAreUnsureKeepClear(long seed) {
        Outcome outcome =
                Scenario.CLUTTER.simulation(seed, WorldPreset.HARSH).run(RunLength.ofSeconds(45), () -> false);
        assertThat(outcome.verdict()).isNotIn(RunVerdict.CONTACT, RunVerdict.OUTSIDE);
        assertThat(outcome.robots())
                .filteredOn(robot -> robot.position().distanceTo(robot.goal()) < 0.3)
                .hasSizeGreaterThan(9);
    }

    /** Every camera looks ahead, and two marks' headings are 8° apart, which closes 0.5 m in under 4 m. */
    @ParameterizedTest
    @ValueSource(strings = {"fusion", "gossip"})
    void robotsThatDriveAbreastDoNotDriftTogether(String estimator) {
        Fleet fleet = RandomFleet.parse("""
                task: formation
                model: romi
                estimator: %s
                robots:
                  - {id: a, start: [0, -0.25], estimate_heading_deg: -4}
                  - {id: b, start: [0, 0.25], estimate_heading_deg: 4}
                formation: {shape: line, at: [0.2, 0], waypoints: [[4, 0]], speed: 0.2}
                """.formatted(estimator));
        Outcome outcome = TestFleets.simulation(fleet, 9).run(RunLength.ofSeconds(45), () -> false);
        assertThat(outcome.minSeparationM()).isGreaterThan(0.2);
        assertThat(outcome.robots()).allMatch(robot -> robot.position().x() > 3);
    }

    /** Wheels alone turn a robot's heading by degrees in each metre, so the gap can close within three seconds. */
    @ParameterizedTest
    @ValueSource(longs = {11, 126})
    void norDoThoseWithoutAGyro(long seed) {
        JsonNode run = Shell.covey("sim", Trouble.fleet("wheel-slip"), "--seconds", 11.9, "--seed", seed, "--json")
                .parsed();
        assertThat(run.get("min_separation_m").doubleValue()).isGreaterThan(0.2);
        assertThat(run.get("robots")).allMatch(robot -> robot.at("/position/0").doubleValue() > -1.4);
    }

    @Test
    void aRobotFindsItsWayOutOfAConcaveObstacle() {
        Outcome outcome = run(
                "obstacles: [{corners: [[-0.5, 0.5], [0.5, 0.5], [0.5, -0.5], [-0.5, -0.5], [-0.5, -0.6], [0.6, -0.6], [0.6, 0.6], [-0.5, 0.6]]}]\nrobots: [{id: a, start: [0, 0], goal: [1.2, 0]}]",
                40);
        assertThat(outcome.verdict()).isEqualTo(RunVerdict.REACHED);
        assertThat(outcome.minObstacleClearanceM()).isPositive();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
 is in or too near obstacle 1 | {at: [1.5, 0], radius: 0.2}
 has no way to its place      | {corners: [[0.7, -1], [0.8, -1], [0.8, 0.9], [0.7, 0.9]]}
 """)
    void aPlaceThatCannotBeReachedIsRefused(String reason, String obstacle) {
        assertThat(Plan.ofFile(RandomFleet.parse(ROMI + "arena: {x: [-2, 2], y: [-1, 1]}\nobstacles: [" + obstacle
                                + "]\nrobots: [{id: a, start: [0, 0], goal: [1.5, 0]}]"))
                        .objections())
                .singleElement()
                .asString()
                .contains(reason);
    }

    /** A line across the way east is a line along x once the way has turned north. */
    @Test
    void aShapeThatFacesItsTravelTurnsWithTheRoute() {
        Outcome outcome = run(
                THREE
                        + "formation: {shape: line, at: [0, 0], facing: travel, waypoints: [[1, 0], [1, 1]], speed: 0.15}",
                45);
        assertThat(outcome.verdict()).isEqualTo(RunVerdict.REACHED);
        assertThat(outcome.robots())
                .allSatisfy(robot -> assertThat(robot.goal().y()).isCloseTo(1, within(1e-9)));
    }

    @Test
    void aFormationFlowsRoundAnObstacleAndFormsAgain() {
        assertThat(run(
                                THREE
                                        + "obstacles: [{at: [1.2, 0], radius: 0.15}]\nformation: {shape: line, spacing: 0.7, at: [0, 0], waypoints: [[2.6, 0]], speed: 0.15}",
                                50)
                        .verdict())
                .isEqualTo(RunVerdict.REACHED);
    }

    @Test
    void aBlockedRobotGoesOnByItselfWhenTheWayClears() {
        Simulation simulation = TestFleets.simulation(
                RandomFleet.parse(
                        ROMI
                                + "robots: [{id: a, start: [-1.5, 0], goal: [0, 0]}, {id: b, start: [0, 0], heading_deg: 180}]\nscript: [{at: 7, leave: b}, {at: 30, move: {robot: b, to: [0, 2]}}]"),
                0);
        assertThat(simulation.run(RunLength.ofSeconds(29), () -> false).verdict())
                .isEqualTo(RunVerdict.BLOCKED);
        assertThat(simulation.run(RunLength.ofSeconds(40), () -> false).verdict())
                .isEqualTo(RunVerdict.REACHED);
    }

    @ParameterizedTest
    @CsvSource({"100, 55", "0, 35"})
    void theRadioIsQuiet(double aheadMetres, double mostPerSecond) {
        Simulation simulation = TestFleets.simulation(TestFleets.grid(20, 5, aheadMetres, ""), 0);
        double before =
                15 * simulation.run(RunLength.ofSeconds(15), () -> false).messagesPerRobotPerS();
        Outcome outcome = simulation.run(RunLength.ofSeconds(30), () -> false);
        assertThat((30 * outcome.messagesPerRobotPerS() - before) / 15).isBetween(10.0, mostPerSecond);
        assertThat(outcome.robots().get(0).position().x()).isGreaterThan(Math.min(aheadMetres, 4) - 0.2);
    }
}
