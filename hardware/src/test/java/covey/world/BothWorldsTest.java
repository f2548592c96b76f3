package covey.world;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import covey.device.Devices;
import covey.device.DriveCommand;
import covey.fleet.ScriptStep;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.testing.Needs;
import covey.testing.RandomFleet;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a body and a camera must do in the fast world and in MuJoCo alike. */
class BothWorldsTest {
    private static final String WALL = "obstacles: [{corners: [[0.4, -1], [0.6, -1], [0.6, 1], [0.4, 1]]}]";

    private static World world(boolean mujoco, String worldKeys) {
        return new World(
                RandomFleet.parse("""
    task: formation
    model: romi
    sensing: {slip: 0, delay_s: 0, outliers: 0}
    chassis: {motor_mismatch: 0, full_duty_speed: 0.6, timeout_s: 10}
    robots: [{id: a, start: [0, 0]}, {id: b, start: [0, 2]}]
    world: {preset: as_told, %s}
    """.formatted(worldKeys)), 1, mujoco ? new Mujoco(Needs.mujoco(), null, 60) : null);
    }

    /** What its encoders count in one second, once it has been driven for two. */
    private static double countedSpeed(World world, double duty) {
        Devices devices = world.devicesOf("a");
        devices.odometer().read(0);
        devices.drive().command(0, new DriveCommand.Wheels(duty, duty));
        double metres = 0;
        for (int period = 1; period <= 60; period++) {
            double counted = devices.odometer().read(0.05 * period).pathMetres().x();
            metres += period > 40 ? counted : 0;
        }
        return metres;
    }

    @ParameterizedTest
    @CsvSource({"false, 0.15, 0", "true, 0.15, 0", "false, 0.6, 0.3", "true, 0.6, 0.3"})
    void aWheelTurnsOnlyForTheDutyBeyondItsDeadband(boolean mujoco, double duty, double speed) {
        try (World world = world(mujoco, "chassis: {deadband: 0.2}")) {
            assertThat(countedSpeed(world, duty)).isCloseTo(speed, within(0.002 + 0.06 * speed));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void againstAWallTheWheelsSpinAndAreCounted(boolean mujoco) {
        try (World world = world(mujoco, WALL)) {
            assertThat(countedSpeed(world, 0.8)).isBetween(0.15, 0.4);
            assertThat(world.poseOf("a", 3).position().x()).isCloseTo(0.4 - 0.165 / 2, within(0.025));
            assertThat(world.touches().firsts())
                    .singleElement()
                    .extracting(ContactRecord.Touch::thing)
                    .isEqualTo(new ContactRecord.Thing("obstacle 1 of world.obstacles", false));
            // It covers 0.32 m at 0.48 m/s.
            assertThat(world.touches().longestPushSeconds()).isCloseTo(3 - 0.32 / 0.48, within(0.2));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void gentlyDrivenWheelsStall(boolean mujoco) {
        try (World world = world(mujoco, WALL.replace("0.4", "0.15"))) {
            assertThat(countedSpeed(world, 0.15)).isCloseTo(0, within(0.005));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void robotsDoNotPassThroughEachOther(boolean mujoco) {
        try (World world = world(mujoco, "")) {
            world.carry(new ScriptStep.Carry("b", Vector.of(0.4, 0), Rotation.NONE), 0);
            countedSpeed(world, 0.3);
            assertThat(world.poseOf("b", 3).position().x()
                            - world.poseOf("a", 3).position().x())
                    .isBetween(0.155, 0.18);
            assertThat(world.touches().firsts())
                    .singleElement()
                    .satisfies(touch -> assertThat(touch.thing().listed()).isTrue());
        }
    }

    /** The closest that two places may be is 0.3 m. A tag's card is 0.1 m wide, and the view is 51° to each side of a lens that is 0.07 m ahead. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRobotIsReadAtTheClosestSpacingHoweverItFacesAndTheViewIsNarrowThere(boolean mujoco) {
        try (World world = world(mujoco, "")) {
            double seconds = 0;
            for (double[] view : new double[][] {{0.3, 0, 1}, {0.3, 15, 1}, {1, 40, 1}, {0.22, 0, 0}, {0.3, 56, 0}}) {
                for (int turns = 0; turns < 6; turns++) {
                    seconds += 0.101;
                    world.carry(
                            new ScriptStep.Carry(
                                    "b",
                                    Rotation.ofDegrees(view[1]).direction().times(view[0]),
                                    Rotation.ofDegrees(15)),
                            seconds);
                    assertThat(world.devicesOf("a").sight().read(seconds))
                            .as("%s m at %s°", view[0], view[1])
                            .hasSize((int) view[2])
                            .allSatisfy(seen -> {
                                assertThat(seen.target()).isEqualTo("b");
                                assertThat(seen.rangeMetres()).isCloseTo(view[0], withinPercentage(12));
                                assertThat(Math.toDegrees(Rotation.toward(seen.direction())
                                                .radians()))
                                        .isCloseTo(view[1], within(4.0));
                            });
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anUnlistedObstacleHidesWhatIsBehindIt(boolean mujoco) {
        try (World world = world(mujoco, WALL)) {
            world.carry(new ScriptStep.Carry("b", Vector.of(1, 0), Rotation.NONE), 0);
            assertThat(world.devicesOf("a").sight().read(0.2)).isEmpty();
        }
    }
}
