package covey.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import covey.fleet.file.RobotsCopy;
import covey.testing.RandomFleet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WorldSpecTest {
    private static final String ROBOT = "task: formation\nmodel: romi\nrobots: [{id: a, start: [0, 0]}]\n";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
 name: x                                                               | 0.03 | 0.03
 world: {preset: harsh}                                                | 0.06 | 0.03
 world: {preset: as_told}                                              | 0    | 0.03
 sensing: {range_bias: 0.1}; world: {preset: harsh}                    | 0.1  | 0.1
 sensing: {range_bias: 0.1}; world: {sensing: {range_bias: 0.2}}       | 0.2  | 0.1
 """)
    void aValueIsTheWorldsOwnOrElseTheFilesOrElseThePresets(String keys, double real, double told) {
        Fleet fleet = RandomFleet.parse(ROBOT + keys.replace("; ", "\n"));
        assertThat(fleet.world().sensingOf(fleet.robots().get(0)).sight().rangeBiasShare())
                .isEqualTo(real);
        assertThat(fleet.rules().sensing().sight().rangeBiasShare()).isEqualTo(told);
    }

    @Test
    void robotsAreNeverSentTheWorld() {
        assertThat(RobotsCopy.of(RandomFleet.parse(ROBOT + "World: {preset: harsh}"))
                        .text())
                .doesNotContain("harsh");
    }

    @Test
    void pointsAreAlwaysAsTold() {
        assertThat(RandomFleet.parse(ROBOT.replace("romi", "ideal"))
                        .withWorld(WorldPreset.HARSH)
                        .world()
                        .preset())
                .isEqualTo(WorldPreset.AS_TOLD);
    }
}
