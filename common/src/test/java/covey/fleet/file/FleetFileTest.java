package covey.fleet.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import covey.fleet.Fleet;
import covey.fleet.Link;
import covey.geometry.Vector;
import covey.input.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FleetFileTest {
    private static final String PAIR = """
            version: 1
            name: pair
            task: formation
            robots:
              - {id: 01, start: [0, 0], goal: [1e-3, 1/3]}
              - {id: no, start: [1, 0], estimate: [2, 0], wake: 3}
              - {id: far, start: [9, 0]}
            """;

    private static Fleet parse(String text) {
        return FleetFile.parse("f.yaml", text, Path.of(""));
    }

    @Test
    void idsStayAsTypedAndFractionsAreNumbers() {
        Fleet fleet = parse(PAIR);
        assertThat(fleet.ids()).containsExactly("01", "no", "far");
        assertThat(fleet.robots().get(0).goal()).isEqualTo(Vector.of(0.001, 1.0 / 3));
    }

    @Test
    void aRobotBelievesItsTruePoseUnlessToldOtherwise() {
        assertThat(parse(PAIR).robots())
                .extracting(robot -> robot.prior().pose().position().x())
                .containsExactly(0.0, 2.0, 9.0);
    }

    @Test
    void clocksShareTheFleetsRateByTheirWake() {
        Fleet fleet = parse(PAIR);
        assertThat(fleet.configOf(fleet.robots().get(1)).wakeRateHz()).isCloseTo(30 * 3 / 5.0, within(1e-12));
    }

    @Test
    void linksWithoutAProbabilityShareWhatIsLeft() {
        Fleet fleet = parse(PAIR + "links: [{from: 01, to: no, probability: 0.2}, {between: [01, far]}]");
        assertThat(fleet.links().get("01")).extracting(Link::probability).containsExactly(0.2, 0.8);
        assertThat(fleet.links().get("no")).isEmpty();
    }

    @Test
    void withinLinksOnlyNearRobots() {
        assertThat(parse(PAIR + "links: {within: 2}").links().get("01"))
                .extracting(Link::to)
                .containsExactly("no");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            gain: {alpha: 1}                                   | Did you mean 'gains'?
            gains: {alpha: -1}                                 | above 0
            gains: {alpha: 0,5}                                | decimal mark
            rate_hz: fast                                      | must be a number
            estimator: fuson                                   | Did you mean 'fusion'?
            links: [{from: 01, to: fat}]                       | Did you mean 'far'?
            links: [{from: 01, to: 01}]                        | linked to itself
            links: [{between: [01, no]}, {from: no, to: 01}]   | given twice
            links: [{from: 01, to: no, probability: 0.9}]      | sum to 0.9
            links: [{from: 01, to: no, weight: [[1, 0]]}]      | Give 2 rows
            landmarks: [{id: far, at: [0, 0]}]                 | used twice
            landmarks: [{id: a/b, at: [0, 0]}]                 | MQTT topic
            arena: {x: [1, 0], y: [0, 1]}                      | [min, max]
            leader: {state: [0, 0]}                            | only a consensus task
            name: twice                                        | given twice
            formation: {shape: star}                           | Use one of: line
            script: [{at: 1}]                                  | exactly one action
            links: [{from: 01]                                 | not valid YAML
            """)
    void aMistakeIsNamedWithItsLineAndRemedy(String line, String remedy) {
        assertThatThrownBy(() -> parse(PAIR + line))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("f.yaml, line 8: ")
                .hasMessageContaining(remedy);
    }

    @Test
    void aLaterVersionIsRefused() {
        assertThatThrownBy(() -> parse(PAIR.replace("version: 1", "version: 2")))
                .hasMessageContaining("Update Covey");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "windows-1252"})
    void anyUsualEncodingReadsTheSame(String encoding, @TempDir Path folder) throws IOException {
        Path file = Files.write(
                folder.resolve("f.yaml"),
                ("# café\n" + PAIR).replace("\n", "\r\n").getBytes(encoding));
        assertThat(FleetFile.read(file).robots()).isEqualTo(parse(PAIR).robots());
    }

    @Property(tries = 500, seed = "1")
    void aDamagedFileIsReadOrRefusedButNeverCrashes(@ForAll long seed) {
        Random random = new Random(seed);
        StringBuilder text = new StringBuilder(
                PAIR
                        + "links: [{between: [01, no], weight: [[1, 0], [0, 1]]}]\nformation: {shape: grid, waypoints: [[1, 1]]}\n");
        String scraps = "[]{}:,-#&*!|>'\"\n\t 09e/.";
        for (int damage = 0; damage < 3; damage++) {
            text.setCharAt(random.nextInt(text.length()), scraps.charAt(random.nextInt(scraps.length())));
        }
        try {
            assertThat(parse(text.toString()).robots()).isNotEmpty();
        } catch (BadInputException e) {
            assertThat(e).hasMessageStartingWith("f.yaml, line ");
        }
    }
}
