package covey.simulation;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import covey.fleet.Fleet;
import covey.fleet.WorldPreset;
import covey.fleet.file.FormationSection;
import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.input.TextFile;
import covey.input.Value;
import covey.score.RobotSnapshot;
import covey.station.RefusedException;
import covey.station.Station;
import covey.testing.Needs;
import covey.testing.RandomFleet;
import covey.testing.Scenario;
import covey.testing.Shell;
import covey.testing.TestFleets;
import covey.trial.TrialSink;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("long")
class FieldTest {
    private static final String ROMI = "task: formation\nmodel: romi\nestimator: fusion\n";

    private static Outcome run(String text, double seconds) {
        return assertSafe(
                TestFleets.simulation(RandomFleet.parse(text), 0).run(RunLength.ofSeconds(seconds), () -> false));
    }

    private static Outcome assertSafe(Outcome outcome) {
        assertThat(outcome.minSeparationM()).isGreaterThan(0.17);
        assertThat(requireNonNullElse(outcome.minWallClearanceM(), 0.0)).isNotNegative();
        return outcome;
    }

    @ParameterizedTest
    @CsvSource({
        "HEXAGON, 60, 0.05",
        "HEXAGON_GOSSIP, 60, 0.05",
        "HEXAGON_BEARINGS, 60, 0.1",
        "SWAP, 60, 0.1",
        "GRID_TO_CIRCLE, 120, 0.1"
    })
    void theFormationIsReachedWithoutATouch(Scenario trial, double seconds, double mostErrorMetres) {
        if (trial == Scenario.GRID_TO_CIRCLE) {
            Needs.data("layouts");
        }
        IntStream.range(0, trial == Scenario.GRID_TO_CIRCLE ? 1 : 2).parallel().forEach(seed -> {
            Outcome outcome = assertSafe(
                    trial.simulation(seed, WorldPreset.TYPICAL).run(RunLength.ofSeconds(seconds), () -> false));
            assertThat(outcome.formationRmseM()).isLessThan(mostErrorMetres);
            if (trial == Scenario.HEXAGON) {
                assertThat(outcome.settledSeconds() - outcome.locatedSeconds())
                        .isLessThan(trial.allowedSeconds(seed, outcome));
            }
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"field-hexagon", "field-swap", "field-patrol"})
    void theExamplesEndInFormation(String name) {
        assertThat(run(TextFile.read(Shell.example(name)), 60).formationRmseM()).isLessThan(0.05);
    }

    @Test
    void aFormationTravelsToItsLastWaypoint() {
        Outcome outcome = run(
                TestFleets.six(0, "").replace("radius: 0.6", "radius: 0.6, waypoints: [[2, 0], [2, 1]], speed: 0.15"),
                35);
        assertThat(Vector.mean(outcome.robots().stream()
                                .map(Outcome.RobotOutcome::position)
                                .toList())
                        .distanceTo(Vector.of(2, 1)))
                .isLessThan(0.1);
    }

    @Test
    void parkedRobotsOpenAWallThatCannotBeGoneRound() {
        String wall = IntStream.rangeClosed(-1, 1)
                .mapToObj(i -> "  - {id: w%d, start: [0, %s], goal: [0, %s]}\n".formatted(i + 1, 0.35 * i, 0.35 * i))
                .collect(Collectors.joining());
        Outcome outcome = run(
                ROMI
                        + "arena: {x: [-1.5, 1.5], y: [-0.7, 0.7]}\nrobots:\n  - {id: runner, start: [-1, 0.1], goal: [1, 0]}\n"
                        + wall,
                90);
        assertThat(outcome.formationRmseM()).isLessThan(0.05);
    }

    @ParameterizedTest
    @ValueSource(doubles = {8.5, 9, 9.5, 10, 11})
    void aRobotThatDiesAtSpeedIsNotTouchedAsItRollsOn(double diesSeconds) {
        Outcome outcome = run(
                ROMI
                        + "robots: [{id: a, start: [-1.2, 0], goal: [1.2, 0]}, {id: b, start: [1.2, 0], heading_deg: 180, goal: [-1.2, 0]}, {id: c, start: [0, -1.2], heading_deg: 90, goal: [0, 1.2]}]\n"
                        + "script: [{at: " + diesSeconds + ", leave: b}]",
                40);
        assertThat(outcome.robots())
                .hasSize(2)
                .allMatch(robot -> robot.position().distanceTo(robot.goal()) < 0.2);
    }

    @Test
    void aNewcomerGetsAPlaceInAShapeMadeAnew() {
        Outcome outcome = run(TestFleets.six(0, "script: [{at: 15, join: r1}]\n"), 45);
        assertThat(outcome.robots())
                .hasSize(6)
                .allMatch(robot -> Math.abs(robot.goal().norm() - 0.6) < 1e-9)
                .extracting(Outcome.RobotOutcome::goal)
                .doesNotHaveDuplicates();
        assertThat(outcome.formationRmseM()).isLessThan(0.05);
    }

    @Test
    void robotsKeepToTheirLimitsAndThenStandStill() {
        // A phantom rightly makes a parked robot look round.
        Simulation simulation = TestFleets.simulation(
                RandomFleet.parse(Scenario.HEXAGON.text(5) + "world: {camera: {phantoms_per_min: 0}}"), 5);

        List<List<Pose>> poses = IntStream.range(0, 300)
                .mapToObj(tick -> {
                    simulation.run(RunLength.ofSeconds(0.1 * tick), () -> false);

                    return simulation.snapshots().stream()
                            .map(RobotSnapshot::truth)
                            .toList();
                })
                .toList();
        for (int robot = 0; robot < 6; robot++) {
            int own = robot;
            double[] speeds = IntStream.range(1, 300)
                    .mapToDouble(tick -> 10
                            * poses.get(tick)
                                    .get(own)
                                    .position()
                                    .distanceTo(poses.get(tick - 1).get(own).position()))
                    .toArray();
            // The law asks for σ d, and half of a short trip is gone before the wheels are up to speed.
            // A robot that stops for a neighbour makes two trips.
            double tripMetres = 0;
            double longestMetres = 0;
            for (double speed : speeds) {
                tripMetres = speed < 0.01 ? 0 : tripMetres + speed / 10;
                longestMetres = Math.max(longestMetres, tripMetres);
            }
            double leastSpeed = Math.min(0.1, 2.5 * longestMetres / 2);
            assertThat(longestMetres).isGreaterThan(0.02);
            // With room for slip, which no wheel can feel.
            assertThat(Arrays.stream(speeds).max().orElseThrow()).isBetween(leastSpeed, 0.3 * 1.12);
            assertThat(IntStream.range(1, speeds.length)
                            .mapToDouble(tick -> 10 * Math.abs(speeds[tick] - speeds[tick - 1]))
                            .max()
                            .orElseThrow())
                    .isLessThan(1.25);
            // A motor's lag leaves a tail that is too small to see.
            Pose since = poses.get(299).get(own).relativeTo(poses.get(150).get(own));
            assertThat(since.position().norm() + Math.abs(since.heading().radians()))
                    .isLessThan(1e-4);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {shape: line, spacing: 0.2}                           | too tight
            {shape: circle, radius: 1}                            | does not fit the arena
            {shape: grid, waypoints: [[1.5, 0]]}                  | does not fit the arena
            {shape: grid, waypoints: [[0.1, 0]], speed: 0.3}      | too fast
            {places: [[0, 0], [1, 0]]}                            | 2 places for 6 robots
            {shape: column, spacing: 0.4}                         | could not localize
            """)
    void anImpossibleFormationIsRefusedWithTheReason(String formation, String reason) {
        Fleet fleet = RandomFleet.parse(Scenario.HEXAGON_BEARINGS.text(0));
        Station station = new Station(fleet, 1, TrialSink.NONE);
        assertThatThrownBy(() -> station.motion()
                        .setFormation(FormationSection.read(Value.parse("f", formation), fleet.rules(), null)))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining(reason);
        assertThat(station.status().formation()).isEqualTo("polygon");
    }
}
