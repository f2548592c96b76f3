package covey.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import covey.firmware.ControlLoop;
import covey.firmware.StopLatch;
import covey.fleet.Fleet;
import covey.score.RunVerdict;
import covey.station.Station;
import covey.station.StationHandle;
import covey.testing.RandomFleet;
import covey.testing.Shell;
import covey.testing.TestFleets;
import covey.testing.Trouble;
import covey.trial.TrialSink;
import covey.world.World;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole fleets whose chassis, operator or self-test would once have taken a robot past its guard. */
class StoppingTest {
    private static final String ROMI = "task: formation\nmodel: romi\nestimator: fusion\n";

    private static Outcome run(String text, long seed, double seconds) {
        return TestFleets.simulation(RandomFleet.parse(ROMI + text), seed)
                .run(RunLength.ofSeconds(seconds), () -> false);
    }

    @Test
    @Tag("long")
    void robotsThatAreSlowToBrakeDriveNoFasterThanTheyCanStop() {
        Shell run = Shell.covey("sim", Trouble.fleet("slow-brakes"), "--seconds", 70, "--runs", 20, "--json");

        // Two marks leave the heading unsure enough that about one fleet in six stops short of the place by the wall.
        assertThat(run.parsed().get("runs")).allSatisfy(each -> {
            assertThat(each.get("min_wall_clearance_m").asDouble()).isPositive();
            assertThat(each.get("verdict").asText()).isNotIn("contact", "outside", "misplaced");
        });
        assertThat(run.parsed().at("/verdicts/reached").intValue())
                .as(run.parsed().get("verdicts").toString())
                .isGreaterThanOrEqualTo(14);
    }

    /** It dies at each moment of its way to a wall 1 m off, and the base rolls on for a Romi's second. */
    @Test
    void aRomisTimeOutCountsWhateverTheFileSays() {
        for (double seconds = 7.5; seconds < 11; seconds += 0.25) {
            Outcome outcome = run("""
                    arena: {x: [-1, 1], y: [-1, 1]}
                    gains: {sigma: 5}
                    chassis: {timeout_s: 0.1}
                    world: {preset: as_told}
                    robots: [{id: a, start: [0, 0], goal: [0.8, 0]}]
                    script: [{at: %s, leave: a}]
                    """.formatted(seconds), 0, 14);

            assertThat(outcome.minWallClearanceM()).as("dead at %s s", seconds).isPositive();
        }
    }

    /** The row has moved as one, so its marks fit what the robots see of each other. From them, the goals would lie beyond the wall. */
    @ParameterizedTest
    @ValueSource(strings = {"gyro", "none"})
    void anOrderToTakeTheMarksDoesNotMoveRobotsThatNobodyHasMoved(String heading) {
        Simulation simulation = TestFleets.simulation(RandomFleet.parse(ROMI + """
                arena: {x: [-2, 2], y: [-1, 1]}
                sensing: {heading: %s}
                robots: [{id: a, start: [-1, -0.3], goal: [1, -0.3]}, {id: b, start: [-1, 0.3], goal: [1, 0.3]}]
                script: [{at: 22, locate: marks}]
                """.formatted(heading)), 0);

        assertThat(simulation.run(RunLength.ofSeconds(50), () -> false).verdict())
                .isEqualTo(RunVerdict.REACHED);
        assertThat(simulation.handle().read(Station::status).robots())
                .allSatisfy(robot -> assertThat(robot.locationNote()).contains("from its mark"));
    }

    /** A wheel that turned for the test would take the hull 5 cm forwards, and the wall is 2 cm off. */
    @Test
    void aSelfTestKeepsOffTheWall() {
        Fleet fleet =
                RandomFleet.parse(ROMI + "arena: {x: [-1, 0.1025], y: [-1, 1]}\nrobots: [{id: a, start: [0, 0]}]");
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

        for (double seconds = 1; seconds < 9; seconds += 0.05) {
            network.runUntil(seconds, () -> false);
            assertThat(world.poseOf("a", seconds).position().x()).isLessThan(0.02);
        }
        assertThat(handle.read(Station::status).robots().get(0).health().selfTest())
                .singleElement()
                .asString()
                .contains("no room", "the arena's edge");
    }
}
