package covey.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import covey.bench.RoomsBench;
import covey.fleet.EstimatorKind;
import covey.fleet.Fleet;
import covey.fleet.file.FleetFile;
import covey.geometry.Vector;
import covey.score.RunVerdict;
import covey.station.Station;
import covey.testing.Needs;
import covey.testing.RandomFleet;
import covey.testing.RandomRooms;
import covey.testing.TestFleets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The situations come from other projects' bug reports, which the files' README names. */
class TightPlacesTest {
    private static final String AISLE =
            "arena: {corners: [[0, 0], [2, 0], [2, 0.7], [5, 0.7], [5, 1.25], [2, 1.25], [2, 2], [0, 2]]}\n";

    private static Fleet trouble(String name) {
        return FleetFile.read(Needs.file("../shared/trouble/" + name + ".yaml", "the shared files are not there"));
    }

    @ParameterizedTest
    @CsvSource({"shut-door, 90", "dead-end-aisle, 90", "corridor-wedge, 180"})
    void everyRobotArrives(String name, double seconds) {
        Outcome outcome = RoomsBench.run(trouble(name), 0, seconds);
        assertThat(outcome.verdict()).as(outcome.verdictDetail()).isEqualTo(RunVerdict.REACHED);
        assertThat(outcome.longestPushS()).isNull();
    }

    @Test
    void aRobotWaitsShortOfATakenPlaceAndGoesOnWhenThatIsFree() {
        Simulation simulation = TestFleets.simulation(
                RandomFleet.parse(trouble("place-taken").text() + "script: [{at: 35, world: {obstacles: []}}]"), 0);
        Vector waiting = simulation
                .run(RunLength.ofSeconds(22), () -> false)
                .robots()
                .get(0)
                .position();
        Outcome blocked = simulation.run(RunLength.ofSeconds(34), () -> false);
        assertThat(blocked.verdict()).isEqualTo(RunVerdict.BLOCKED);
        assertThat(blocked.verdictDetail())
                .contains("something that is not in the fleet file, near (2.", "its place is taken");
        assertThat(blocked.robots().get(0).position().distanceTo(waiting)).isLessThan(0.02);
        assertThat(waiting.x()).isBetween(2.0, 2.6);
        assertThat(simulation
                        .handle()
                        .read(Station::status)
                        .robots()
                        .get(0)
                        .health()
                        .remembered())
                .isNotEmpty()
                .allMatch(cell -> cell.distanceTo(Vector.of(2.8, 1.5)) < 0.4);
        assertThat(simulation.run(RunLength.ofSeconds(45), () -> false).verdict())
                .isEqualTo(RunVerdict.REACHED);
    }

    @Test
    void aRobotWaitsAtTheOnlyDoorUntilItOpens() {
        Simulation simulation = TestFleets.simulation(
                RandomFleet.parse(
                        TestFleets.onWheels(EstimatorKind.FUSION) + AISLE
                                + "sensing: {scan: {}}\nrobots: [{id: a, start: [1, 0.5], goal: [4.5, 0.97]}]\nworld: {obstacles: [{corners: [[3, 0.7], [3.05, 0.7], [3.05, 1.25], [3, 1.25]]}]}\nscript: [{at: 25, world: {obstacles: []}}]"),
                0);
        Outcome blocked = simulation.run(RunLength.ofSeconds(24), () -> false);
        assertThat(blocked.verdictDetail()).contains("blocked by something that is not in the fleet file, near (3, ");
        assertThat(simulation.run(RunLength.ofSeconds(36), () -> false).verdict())
                .isEqualTo(RunVerdict.REACHED);
    }

    @Test
    void aRobotWithNoGoalComesOutOfADeadEndForAnother() {
        Outcome outcome = TestFleets.simulation(
                        RandomFleet.parse(
                                TestFleets.onWheels(EstimatorKind.FUSION) + AISLE
                                        + "sensing: {scan: {}}\nrobots: [{id: a, start: [3, 0.97]}, {id: b, start: [1, 0.5], goal: [4.7, 0.97]}]"),
                        0)
                .run(RunLength.ofSeconds(45), () -> false);
        assertThat(outcome.robots().get(1).position().distanceTo(Vector.of(4.7, 0.97)))
                .isLessThan(0.05);
        assertThat(outcome.robots().get(0).position().x()).isLessThan(2);
    }

    @Test
    void aRobotThatCannotMakeWayIsNamedAndNotTheWallBesideIt() {
        Outcome outcome = TestFleets.simulation(
                        RandomFleet.parse(
                                TestFleets.onWheels(EstimatorKind.FUSION) + AISLE
                                        + "sensing: {scan: {}}\nrobots: [{id: a, start: [3, 0.97], goal: [3, 0.97]}, {id: b, start: [1, 0.5], goal: [4.7, 0.97]}]\nscript: [{at: 4, leave: a}]"),
                        0)
                .run(RunLength.ofSeconds(30), () -> false);
        assertThat(outcome.verdictDetail()).contains("b is blocked by a");
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 1})
    void aFleetCrossesARandomRoom(long seed) {
        assertThat(RoomsBench.run(RandomFleet.parse(RandomRooms.text(seed)), seed, 120)
                        .verdict())
                .isEqualTo(RunVerdict.REACHED);
    }
}
