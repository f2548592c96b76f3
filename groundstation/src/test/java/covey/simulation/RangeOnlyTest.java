package covey.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import covey.fleet.Fleet;
import covey.fleet.HardwareConfig;
import covey.input.BadInputException;
import covey.law.Bias;
import covey.testing.RandomFleet;
import covey.testing.Shell;
import covey.world.World;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RangeOnlyTest {
    private static final String FLEET = """
            task: formation
            model: romi
            estimator: fusion
            sensing: {range_only: true}
            landmarks: [{id: w, at: [-4, 3]}, {id: e, at: [4, 3]}, {id: s, at: [0, -5]}]
            robots:
              - {id: a, start: [0, 0], goal: [1, 1]}
              - {id: b, start: [0, -1], goal: [2, -1]}
            """;

    @TempDir
    Path folder;

    private Path file(String text) throws IOException {
        return Files.writeString(folder.resolve("fleet.yaml"), text);
    }

    @Test
    void aRadioHearsAllRoundAndPastOtherRobots() {
        Fleet fleet = RandomFleet.parse(
                FLEET + "world: {preset: as_told, sensing: {delay_s: 0, range_noise_m: 0, outliers: 0}}");

        assertThat(fleet.robots().get(0).hardware().sight()).isInstanceOf(HardwareConfig.LinkTrack.class);
        assertThat(new World(fleet, 1).devicesOf("a").sight().read(0))
                .hasSize(4)
                .allSatisfy(sighting -> {
                    assertThat(sighting.hasBearing()).isFalse();
                    assertThat(sighting.rangeMetres())
                            .isCloseTo(sighting.target().equals("b") ? 1 : 5, within(1e-9));
                });
    }

    @Test
    void itHasNoBiasesOfBearingOrOfALens() {
        Fleet fleet = RandomFleet.parse(FLEET);

        assertThat(Stream.of(Bias.values()).filter(bias -> bias.std(fleet.rules()) > 0))
                .containsExactly(Bias.PATH_GAIN, Bias.TURN_GAIN, Bias.DRIFT, Bias.RANGE_GAIN, Bias.RANGE_OFFSET);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            fusion            | fusion            | 0 | converges
            fusion            | gossip            | 1 | gossip cannot use range alone
            'start: [0, -1],' | ''                | 1 | every robot needs a mark, and there is none for b
            ', at: [0, -5]'   | ''                | 0 | Add 1 more
            ', at: [0, -5]'   | ''                | 0 | A survey needs bearings, so s will be ignored
            '[0, -5]'         | '[0, 3.1]'        | 0 | stand in one line
            """)
    void checkSaysWhatIsMissing(String from, String to, int status, String finding) throws IOException {
        Shell check = Shell.covey("check", file(FLEET.replace(from, to)));

        assertThat(check.out().replaceAll("\\s+", " ")).contains(finding);
        assertThat(check.status()).isEqualTo(status);
    }

    @Test
    void gossipIsNotRunOnIt() throws IOException {
        Shell sim = Shell.covey("sim", file(FLEET), "--estimator", "gossip");

        assertThat(sim.status()).isEqualTo(2);
        assertThat(sim.err()).contains("gossip cannot use range alone");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            'true}'   | 'true, bearing_only: true}'           | nothing is left to sense
            formation | localization                          | only a formation task uses ranges
            '1, 1]}'  | '1, 1], hardware: {sight: camera}}'   | range_only is for radios
            """)
    void whatContradictsItIsRefused(String from, String to, String cause) {
        assertThatThrownBy(() -> RandomFleet.parse(FLEET.replace(from, to)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }
}
