package covey.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import covey.geometry.Vector;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsTest {
    private static final String FILE = """
    task: formation
    Gains: &shared {alpha: 0.2}
    other: *shared
    robots:
      - {id: a, start: [0, 0]}
      - {id: b, start: [1, 0]}
    """;

    private static Value set(String... assignments) {
        return Value.parse(
                "again",
                Settings.applied(Value.parse("fleet.yaml", FILE), Settings.of(List.of(assignments)))
                        .text());
    }

    @Test
    void aValueIsReplacedInAnyLetterCaseAndItsAliasKeepsTheOld() {
        Value file = set("gains.alpha=0.3", "gains.alpha=1/10");
        assertThat(file.find("gains", "alpha").number()).isEqualTo(0.1);
        assertThat(file.find("other", "alpha").number()).isEqualTo(0.2);
    }

    @Test
    void sectionsAreMadeAndListsAreEnteredByIdOrPlace() {
        Value file = set("world.camera.misses=0.5", "robots.b.start=[2, 3]", "robots.1.start.2=7", "task=");
        assertThat(file.find("world", "camera", "misses").number()).isEqualTo(0.5);
        assertThat(file.find("robots").list())
                .extracting(robot -> robot.find("start").vector())
                .containsExactly(Vector.of(0, 7), Vector.of(2, 3));
        assertThat(file.find("task")).isNull();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "gains.alpha | sets nothing",
                "gains..alpha=1 | not a key",
                "task.x=1 | single value",
                "robots.c.alpha=1 | has no 'c'",
                "gains.alpha=[1 | not valid YAML"
            })
    void aMistakeIsNamed(String assignment, String words) {
        assertThatThrownBy(() -> set(assignment))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(words);
    }

    @Test
    void anErrorPointsAtTheSettingOrAtTheFilesOwnLine() {
        Value file = Settings.applied(Value.parse("fleet.yaml", FILE), Map.of("gains.sigma", "x"))
                .document();
        assertThatThrownBy(() -> file.find("gains", "sigma").number())
                .hasMessageStartingWith("Setting gains.sigma=x: ");
        assertThatThrownBy(() -> file.find("robots").number()).hasMessageStartingWith("fleet.yaml, line 5");
    }
}
