package covey.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import covey.geometry.Vector;
import covey.message.Estimate;
import covey.score.RobotSnapshot;
import covey.score.RunVerdict;
import covey.testing.LidarRoom;
import covey.testing.RandomFleet;
import covey.testing.Shell;
import covey.testing.TestFleets;
import covey.trial.TrialSink;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LidarTest {
    private static final String RECTANGLE = "{corners: [[0, 0], [4, 0], [4, 2.5], [0, 2.5]]}";

    private static Outcome run(String arena, String rest, double seconds) {
        return run(LidarRoom.text(arena, rest), 1, seconds, TrialSink.NONE);
    }

    private static Outcome run(String text, long seed, double seconds, TrialSink journal) {
        return TestFleets.simulation(RandomFleet.parse(text), seed, journal)
                .run(RunLength.ofSeconds(seconds), () -> false);
    }

    private static double errorMetres(Outcome outcome) {
        return outcome.robots().stream()
                .mapToDouble(robot -> robot.navigation().distanceTo(robot.position()))
                .max()
                .orElseThrow();
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2})
    void fourThatAreToldNothingFormUpWhileSomeoneWalksBy(long seed) {
        LidarRoom.Sightings sightings = new LidarRoom.Sightings();
        Outcome outcome = run(LidarRoom.withWalker(seed), seed, 45, sightings);
        assertThat(outcome.verdict()).as(outcome.verdictDetail()).isEqualTo(RunVerdict.REACHED);
        assertThat(outcome.navigationRmseM()).isLessThan(0.03);
        assertThat(outcome.lawMessages()).isGreaterThan(500);
        assertThat(sightings.wrong().getCount()).isGreaterThan(500);
        assertThat(sightings.wrong().getAverage()).isLessThan(0.001);
    }

    @Test
    void aRoomThatLooksTheSameFromTwoPosesLeavesARobotUnlocated() {
        Outcome outcome = run(RECTANGLE, "robots: [{id: a, start: [1, 0.8], estimate: unknown, goal: [2, 1]}]", 28);
        assertThat(outcome.verdict()).isEqualTo(RunVerdict.UNLOCATED);
        assertThat(outcome.verdictDetail()).contains("looks the same from", "(1, 0.8)", "(3, 1.7)");
    }

    @Test
    void oneMarkSettlesThatForTheRobotsThatSeeItsRobot() {
        Outcome outcome = run(
                RECTANGLE,
                "robots: [{id: a, start: [1, 0.8], goal: [1, 1]}, {id: b, start: [2.2, 0.6], heading_deg: 70, estimate: unknown, goal: [2, 1]}]",
                10);
        assertThat(outcome.verdict()).as(outcome.verdictDetail()).isEqualTo(RunVerdict.REACHED);
        assertThat(errorMetres(outcome)).isLessThan(0.03);
    }

    @Test
    void aWrongMarkIsOverruledByTheWalls() {
        Outcome outcome =
                run(LidarRoom.L_SHAPE, "robots: [{id: a, start: [3.5, 1], estimate: [1, 1], goal: [4, 1]}]", 10);
        assertThat(outcome.verdict()).isEqualTo(RunVerdict.REACHED);
        assertThat(outcome.suspects()).containsExactly("a");
    }

    /** With no gyro, it does not feel the hand. */
    @Test
    void aRobotThatIsCarriedOffFindsItselfAgain() {
        Outcome outcome = run(
                LidarRoom.text(
                                LidarRoom.L_SHAPE,
                                "robots: [{id: a, start: [1, 1], goal: [2.5, 1]}]\nscript: [{at: 4, move: {robot: a, to: [4, 2.6], turn_deg: 130}}]")
                        .replace("sensing:", "sensing:\n  heading: none"),
                1,
                30,
                TrialSink.NONE);
        assertThat(outcome.verdict()).as(outcome.verdictDetail()).isEqualTo(RunVerdict.REACHED);
        assertThat(errorMetres(outcome)).isLessThan(0.03);
    }

    /** The wheels are 3% large, so 4 m along the corridor they are 0.12 m out, and the walls cannot show that. */
    @Test
    void aCorridorSaysNothingAlongItsLength() {
        Simulation simulation = TestFleets.simulation(
                RandomFleet.parse(
                        LidarRoom.text(
                                "{corners: [[-20, 0], [20, 0], [20, 1.5], [-20, 1.5]]}",
                                "robots: [{id: a, start: [0, 0.7], goal: [4, 0.7]}]\nworld: {chassis: {wheel_diameter_m: 0.068}}")),
                1);
        simulation.run(RunLength.ofSeconds(25), () -> false);
        RobotSnapshot robot = simulation.snapshots().get(0);
        Estimate navigated = robot.estimate().navigated();
        assertThat(navigated.position().x()).isCloseTo(4, within(0.03));
        assertThat(Math.abs(robot.truth().position().x() - 4)).isGreaterThan(0.05);
        assertThat(Math.sqrt(navigated.covariance().get(0, 0))).isGreaterThan(0.06);
        assertThat(Math.sqrt(navigated.covariance().get(1, 1))).isLessThan(0.02);
        assertThat(robot.truth().position().y()).isCloseTo(navigated.position().y(), within(0.02));
    }

    /** The cupboard hides the only wall that faces that way. */
    @Test
    void furnitureBeforeAWallDoesNotPullThePose() {
        Outcome outcome = run(
                LidarRoom.L_SHAPE,
                "robots: [{id: a, start: [1.1, 1], goal: [1, 1]}]\nscript: [{at: 3, world: {obstacles: [{corners: [[0, 0.05], [0.3, 0.05], [0.3, 1.95], [0, 1.95]]}]}}]",
                12);
        assertThat(errorMetres(outcome)).isLessThan(0.02);
        assertThat(outcome.suspects()).isEmpty();
    }

    @Test
    void aMapThatNoLongerFitsIsNamedAndSetAside() {
        String screens =
                "{corners: [[0.2, 0.25], [2.4, 0.5], [2.4, 0.45], [0.2, 0.2]]}, {corners: [[0.2, 1.8], [2.4, 1.45], [2.4, 1.5], [0.2, 1.85]]}, {at: [0.45, 1], radius: 0.35}, {at: [2.3, 1], radius: 0.45}";
        Outcome outcome = run(
                LidarRoom.L_SHAPE,
                "robots: [{id: a, start: [1.3, 1], goal: [1.3, 1]}]\nscript: [{at: 3, world: {obstacles: [" + screens
                        + "]}}]",
                12);
        assertThat(outcome.suspects()).containsExactly("the map");
        assertThat(outcome.verdictDetail()).contains("the map does not fit");
        assertThat(errorMetres(outcome)).isLessThan(0.03);
    }

    /** Robot b parks between chair legs, one of which hides its turret from a. */
    @Test
    void aChairLegIsNotTakenForARobot() {
        LidarRoom.Sightings sightings = new LidarRoom.Sightings();
        Outcome outcome = run(
                LidarRoom.text(
                        LidarRoom.L_SHAPE,
                        "robots: [{id: a, start: [3, 1], goal: [3, 1]}, {id: b, start: [4, 2], goal: [4, 1]}]\nworld: {obstacles: [{at: [3.68, 1], radius: 0.03}, {at: [4.35, 0.9], radius: 0.03}]}"),
                1,
                15,
                sightings);
        assertThat(outcome.verdict()).as(outcome.verdictDetail()).isEqualTo(RunVerdict.REACHED);
        assertThat(sightings.wrong().getCount()).isGreaterThan(10);
        assertThat(sightings.wrong().getSum()).isZero();
    }

    /** Nobody has ever heard of b, which is off until after the run. */
    @Test
    void aRobotKeepsOffTheHullBelowATurret() {
        Outcome outcome = run(
                LidarRoom.L_SHAPE,
                "robots: [{id: a, start: [1, 1], goal: [3, 1]}, {id: b, start: [2, 1.02], heading_deg: 90}]\nscript: [{at: 100, join: b}]",
                25);
        assertThat(outcome.minSeparationM()).isGreaterThan(0.22);
        assertThat(outcome.robots().get(0).position().distanceTo(Vector.of(3, 1)))
                .isLessThan(0.05);
    }

    @Test
    void aRobotDoesNotDriveIntoWhatItsMastHides() {
        String text = LidarRoom.text(
                        LidarRoom.L_SHAPE,
                        "robots: [{id: a, start: [1, 1], goal: [3, 1]}]\nworld: {obstacles: [{at: [1.7, 1], radius: 0.02}]}")
                .replace("min_range_m: 0.12}", "min_range_m: 0.12, blind_deg: [[-15, 15]]}");
        Outcome outcome = run(text, 1, 40, TrialSink.NONE);
        assertThat(outcome.verdict()).as(outcome.verdictDetail()).isEqualTo(RunVerdict.REACHED);
        assertThat(outcome.longestPushS()).isNull();
    }

    @Test
    void checkWorksOutTheReachAndWarnsOfAWiderFormation(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("fleet.yaml"),
                LidarRoom.text(
                        RECTANGLE, "formation: {shape: line, spacing: 2, turn_deg: 90}\nrobots: [{id: a}, {id: b}]"));
        // Two beams 1° apart hit 0.062 m up to 0.062 / (2 π / 180) m away.
        assertThat(Shell.json("check", file).toString()).contains("up to 1.78 m away", "The formation is 2 m wide");
    }
}
