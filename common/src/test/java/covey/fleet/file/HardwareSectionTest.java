package covey.fleet.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import covey.fleet.Fleet;
import covey.fleet.HardwareConfig;
import covey.testing.RandomFleet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HardwareSectionTest {
    private static Fleet fleet(String more) {
        return RandomFleet.parse(
                "task: formation\nmodel: romi\nrobots: [{id: a, start: [0, 0]}, {id: b, start: [1, 0], hardware: {sight: linktrack}}]\n"
                        + more);
    }

    private static HardwareConfig.Camera camera(String hardware) {
        return (HardwareConfig.Camera)
                fleet("hardware: " + hardware).robots().get(0).hardware().sight();
    }

    @Test
    void theShutterIsFixedAndTheGainIsNot() {
        assertThat(camera("{}").options()).containsSequence("--shutter", "2500").doesNotContain("--gain", "--exposure");
        assertThat(camera("{camera_shutter_ms: 1}").shutterSeconds()).isCloseTo(0.001, within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "[--shutter, 4000]",
                "[--shutter=4ms]",
                "['--shut 4000']",
                "[--ev, -1, --shutter, 4000, -t0, --width, 64]"
            })
    void anOptionJoinsTheDefaultsAndNoneIsGivenTwice(String options) {
        HardwareConfig.Camera camera = camera("{camera_options: " + options + "}");
        assertThat(camera.options())
                .containsSequence("--mode", "2304:1296")
                .doesNotContain("2500", "-t0", "--width", "64");
        assertThat(camera.shutterSeconds()).isCloseTo(0.004, within(1e-12));
        assertThat(camera.hasAlteredView()).isFalse();
    }

    @Test
    void aCroppedViewIsKnownToBeOne() {
        assertThat(camera("{camera_options: [--mode, '1536:864']}").hasAlteredView())
                .isTrue();
        assertThat(camera("{camera_options: [--hflip]}").hasAlteredView()).isTrue();
    }

    @Test
    void aDeviceChoosesItsNoiseUnlessTheFileDoes() {
        assertThat(bearingNoiseDegrees(fleet(""))).containsExactly(new double[] {1, 5}, within(1e-9));
        assertThat(bearingNoiseDegrees(fleet("sensing: {bearing_noise_deg: 2}")))
                .containsExactly(new double[] {2, 2}, within(1e-9));
    }

    private static double[] bearingNoiseDegrees(Fleet fleet) {
        return fleet.robots().stream()
                .mapToDouble(robot -> Math.toDegrees(
                        fleet.configOf(robot).rules().sensing().sight().bearingNoiseRadians()))
                .toArray();
    }
}
