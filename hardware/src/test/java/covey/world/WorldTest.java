package covey.world;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import covey.device.Drive;
import covey.device.DriveCommand;
import covey.device.Motion;
import covey.device.SightingSensor;
import covey.geometry.Sighting;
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
        return world("""
                sensing: {slip: 0}
                chassis: {motor_mismatch: 0, full_duty_speed: 0.6, timeout_s: 10, %s}
                world: {preset: as_told, chassis: {%s}}
                """.formatted(told, real));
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
