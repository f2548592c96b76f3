package covey.world;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import covey.device.Devices;
import covey.device.Drive;
import covey.device.DriveCommand;
import covey.device.Motion;
import covey.device.SightingSensor;
import covey.fleet.ScriptStep;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Sighting;
import covey.input.BadInputException;
import covey.testing.RandomFleet;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WorldTest {
    private static final String PAIR = """
            task: formation
            model: romi
            robots: [{id: a, start: [0, 0]}, {id: b, start: [1, 0]}]
            """;

    private static World world(String keys) {
        return new World(RandomFleet.parse(PAIR + keys), 1);
    }

    /** Its wheels are true, and would run at 0.6 m/s. */
    private static World drive(String told, String real) {
        return new World(RandomFleet.parse(PAIR.replace("[1, 0]", "[0, 5]") + """
                sensing: {slip: 0}
                chassis: {motor_mismatch: 0, full_duty_speed: 0.6, timeout_s: 10, %s}
                world: {preset: as_told, chassis: {%s}}
                """.formatted(told, real)), 1);
    }

    @ParameterizedTest
    @CsvSource({"'', acceleration: 0.2", "acceleration: 0.2, ''", "acceleration: 5, acceleration: 0.2"})
    void aBodyGainsAndLosesSpeedNoFasterThanItsAcceleration(String told, String real) {
        World world = drive(told, real);
        Drive wheels = world.devicesOf("a").drive();
        wheels.command(0, new DriveCommand.Wheels(1, 1));
        assertThat(world.poseOf("a", 2).position().x()).isCloseTo(0.2 * 2 * 2 / 2, within(1e-9));
        double brakedAt = world.poseOf("a", 5).position().x();
        wheels.command(5, new DriveCommand.Wheels(0, 0));
        assertThat(world.poseOf("a", 10).position().x() - brakedAt).isCloseTo(0.6 * 0.6 / (2 * 0.2), within(1e-3));
    }

    @Test
    void withNoAccelerationGivenOnlyTheMotorsLag() {
        World world = drive("", "");
        world.devicesOf("a").drive().command(0, new DriveCommand.Wheels(1, 1));
        assertThat(world.poseOf("a", 2).position().x()).isCloseTo(0.6 * (2 - 0.08), within(1e-9));
    }

    @Test
    void wheelsRunNoFasterThanTheWorldsTopSpeed() {
        World world = drive("", "top_speed: 0.2");
        world.devicesOf("a").drive().command(0, new DriveCommand.Wheels(1, 1));
        assertThat(world.poseOf("a", 2).position().x()).isCloseTo(0.2 * (2 - 0.08), within(1e-9));
    }

    @Test
    void anOdometerCountsByTheToldWheelsAndTrack() {
        World world = drive("wheel_diameter_m: 0.07, track_m: 0.14", "wheel_diameter_m: 0.14, track_m: 0.21");
        world.devicesOf("a").drive().command(0, new DriveCommand.Wheels(0, 0.5));
        Motion counted = world.devicesOf("a").odometer().read(1);
        assertThat(counted.turnRadians() / world.poseOf("a", 1).heading().radians())
                .isCloseTo((0.07 / 0.14) * (0.21 / 0.14), within(0.01));
    }

    /** At 0.3 m/s, for 0.45 s. About one wheel it turns by the other's path over the track, and its centre goes on an arc. */
    @ParameterizedTest
    @CsvSource({"LEFT, 1", "RIGHT, -1", "BOTH, 0"})
    void aWheelThatSlipsIsCountedAndCoversNoGround(ScriptStep.Wheel wheel, int turns) {
        World world = drive("track_m: 0.15", "");
        Devices devices = world.devicesOf("a");
        devices.drive().command(0, new DriveCommand.Wheels(0.5, 0.5));
        devices.odometer().read(3);
        Pose before = world.poseOf("a", 3);

        world.slip(new ScriptStep.Slip("a", wheel, 0.45), 3);

        Motion counted = devices.odometer().read(4);
        assertThat(counted.pathMetres().x()).isCloseTo(0.3, within(1e-3));
        assertThat(counted.turnRadians()).isCloseTo(0, within(2e-3));
        double radians = turns * 0.3 * 0.45 / 0.15;
        Pose after = world.poseOf("a", 4);
        assertThat(after.heading().radians()).isCloseTo(radians, within(1e-9));
        assertThat(after.position().x() - before.position().x())
                .isCloseTo(0.075 * Math.abs(Math.sin(radians)) + 0.3 * 0.55 * Math.cos(radians), within(2e-4));
    }

    @Test
    void aGyroGoesOnFromWhereItHasDriftedAndEarlierChangesStay() {
        World world = world("""
                landmarks: [{id: post, at: [20, 0]}]
                sensing: {gyro_drift_deg_per_min: 6, delay_s: 0, range_noise: 0, outliers: 0}
                world: {preset: as_told}
                script:
                  - {at: 10, world: {sensing: {gyro_drift_deg_per_min: 120}, landmarks: {post: [1.6, 1.2]}}}
                  - {at: 15, world: {sensing: {range_m: 2.5}}}
                """);
        Devices devices = world.devicesOf("a");
        Rotation zero = devices.heading().read(0);

        world.change(new ScriptStep.ChangeWorld(0), 10);
        world.change(new ScriptStep.ChangeWorld(1), 15);

        assertThat(Math.abs(devices.heading().read(20).minus(zero).radians()))
                .isCloseTo(Math.toRadians(0.1 * 10 + 2 * 10), within(1e-9));
        assertThat(devices.sight().read(20))
                .filteredOn(sighting -> sighting.target().equals("post"))
                .singleElement()
                .satisfies(post -> assertThat(post.rangeMetres()).isCloseTo(2, within(1e-9)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            slip: {robot: z, wheel: left, seconds: 1}  | there is no 'z'
            slip: {robot: a, wheel: front, seconds: 1} | 'front' is not a choice for script.1.slip.wheel
            slip: {robot: a, wheel: left, seconds: 0}  | Give a number above 0
            world: {landmarks: {post: [0, 0]}}         | there is no 'post'
            world: {camera: {misses: 2}}               | from 0 to 1
            """)
    void aBadStepIsRefusedAtItsLine(String step, String cause) {
        assertThatThrownBy(() -> world("script: [{at: 1, " + step + "}]"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("4")
                .hasMessageContaining(cause);
    }

    @Test
    void aRobotThatIsToldOfNoRangesGetsNone() {
        World world = world("""
                sensing: {bearing_only: true, delay_s: 0}
                world: {preset: as_told, sensing: {bearing_only: false}}
                """);
        assertThat(world.devicesOf("a").sight().read(0))
                .singleElement()
                .extracting(Sighting::rangeMetres)
                .isNull();
    }

    @ParameterizedTest
    @CsvSource({"0.05, 0.3", "0.3, 0.05", "0, 0.2", "0.2, 0"})
    void aFrameComesAfterTheTrueDelayAndClaimsTheToldOne(double told, double real) {
        SightingSensor camera = world("sensing: {delay_s: %s}\nworld: {preset: as_told, sensing: {delay_s: %s}}"
                        .formatted(told, real))
                .devicesOf("a")
                .sight();
        List<Sighting> frame = camera.read(0);
        if (real > 0) {
            assertThat(frame).isNull();
            assertThat(camera.read(real - 0.001)).isNull();
            frame = camera.read(real);
        }
        assertThat(frame).hasSize(1);
        assertThat(frame.get(0).ageSeconds()).isCloseTo(told, within(1e-9));
    }
}
