package covey.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import covey.geometry.Vector;
import covey.score.RunVerdict;
import covey.station.Station;
import covey.station.Status;
import covey.testing.RandomFleet;
import covey.testing.TestFleets;
import covey.testing.UnlistedBox;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UnlistedObstacleTest {
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6})
    @Tag("long")
    void everyRobotArrivesAndNonePushesForLong(long seed) {
        Outcome outcome = TestFleets.simulation(RandomFleet.parse(UnlistedBox.text(seed)), seed)
                .run(RunLength.ofSeconds(50), () -> false);
        assertThat(outcome.verdictDetail()).contains("not in the file");
        assertThat(outcome.longestPushS()).isLessThan(1);
        assertThat(outcome.suspects()).isEmpty();
        assertThat(outcome.robots())
                .allSatisfy(robot ->
                        assertThat(robot.position().distanceTo(robot.goal())).isLessThan(0.1));
    }

    @Test
    void theFleetIsToldAndTheOperatorCanClearTheSpot() {
        Simulation simulation = TestFleets.simulation(RandomFleet.parse("""
    task: formation
    model: romi
    estimator: fusion
    robots: [{id: near, start: [0, 0], goal: [1.5, 0]}, {id: far, start: [0, 9], goal: [0, 9]}]
    world: {obstacles: [{at: [0.7, 0], radius: 0.05}]}
    """), 1);
        simulation.run(RunLength.ofSeconds(30), () -> false);
        Status status = simulation.handle().read(Station::status);
        assertThat(status.unlistedObstacles())
                .singleElement()
                .satisfies(spot ->
                        assertThat(spot.at().distanceTo(Vector.of(0.7, 0))).isLessThan(0.1));
        assertThat(status.robots())
                .allSatisfy(
                        robot -> assertThat(robot.health().unlisted().spots()).isEqualTo(status.unlistedObstacles()));
        assertThat(status.events()).anyMatch(event -> event.text().startsWith("ran into something near"));

        simulation.handle().command(Station::clearObstacles);
        simulation.run(RunLength.ofSeconds(45), () -> false);
        Status after = simulation.handle().read(Station::status);
        assertThat(after.unlistedObstacles()).isEmpty();
        assertThat(after.robots())
                .allSatisfy(
                        robot -> assertThat(robot.health().unlisted().spots()).isEmpty());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{chassis: {deadband: 0.25}}",
                "{chassis: {acceleration: 0.5}}",
                "{chassis: {motor_lag_s: 0.3}}",
                "{preset: harsh}"
            })
    void aWeakOrHeavyDriveIsNoObstacle(String world) {
        Simulation simulation = TestFleets.simulation(
                RandomFleet.parse(UnlistedBox.text(1).replaceFirst("world: .*", "world: " + world)), 1);
        assertThat(simulation.run(RunLength.ofSeconds(40), () -> false).verdict())
                .isEqualTo(RunVerdict.REACHED);
        assertThat(simulation.handle().read(Station::status).unlistedObstacles())
                .isEmpty();
    }
}
