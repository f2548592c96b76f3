package covey.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import covey.geometry.Vector;
import covey.testing.Needs;
import covey.testing.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Each published rule against the limit that its paper proves. */
@ParameterizedClass
@ValueSource(strings = {"virtual", "slots"})
class RuleLimitsTest {
    private static final Vector MEAN_OF_FIVE = Vector.of(6.2, 1.2);
    private static final Vector MEAN_OF_TEN = Vector.of(3, 1);

    @Parameter
    String engine;

    @TempDir
    Path folder;

    private JsonNode run(Path fleet, Object... more) {
        return Shell.json(Stream.concat(Stream.of("sim", fleet, "--engine", engine, "--seconds", 25), Stream.of(more))
                .toArray());
    }

    private static Path example(String name) {
        return Shell.example("rules/" + name);
    }

    private static List<Vector> states(JsonNode run) {
        return run.findValues("estimate").stream().map(Shell::vector).toList();
    }

    private static void assertAllAt(JsonNode run, Vector limit) {
        assertThat(states(run))
                .allSatisfy(state -> assertThat(state.distanceTo(limit)).isLessThan(1e-9));
    }

    @Test
    void pushSumReachesTheExactAverageOnADirectedRingWithOneMessageForEachExchange() {
        Needs.python();
        JsonNode run = run(example("push-sum"));
        assertAllAt(run, MEAN_OF_FIVE);
        assertThat(run.get("law_messages").asLong())
                .isEqualTo(run.get("exchanges").asLong());
        assertThat(run.get("mean_drift").asDouble()).isLessThan(1e-9);
    }

    @Test
    void broadcastGossipIsRightOnAverageAndSaysWhenItIsNot() {
        List<JsonNode> runs = IntStream.range(0, 60)
                .mapToObj(seed ->
                        Shell.json("sim", example("broadcast"), "--engine", engine, "--seconds", 2, "--seed", seed))
                .toList();
        // One run's limit has a standard deviation of about 0.9, so this is four standard errors.
        assertThat(Vector.mean(runs.stream().map(run -> states(run).get(0)).toList())
                        .distanceTo(MEAN_OF_FIVE))
                .isLessThan(0.5);
        assertThat(runs).allSatisfy(run -> {
            assertThat(run.get("law_messages").asLong())
                    .isEqualTo(2 * run.get("exchanges").asLong());
            assertThat(run.get("mean_drift").asDouble())
                    .isCloseTo(Vector.mean(states(run)).distanceTo(MEAN_OF_FIVE), within(1e-9));
            assertThat(run.get("verdict_detail").asText().contains("lost the average"))
                    .isEqualTo(run.get("mean_drift").asDouble() >= 0.05);
        });
    }

    @Test
    void quantizedGossipKeepsTheAverageAndEndsWithinOneQuantum() {
        List<Vector> states = states(
                run(example("ring"), "--set", "rule.source=Quantized.java", "--set", "rule.parameters.quantum=0.4"));
        assertThat(Vector.mean(states).distanceTo(MEAN_OF_TEN)).isLessThan(1e-9);
        assertThat(states)
                .allSatisfy(state -> assertThat(Math.abs(state.x() - 3)).isLessThanOrEqualTo(0.4 + 1e-9));
        assertThat(states)
                .anySatisfy(state -> assertThat(state.distanceTo(MEAN_OF_TEN)).isGreaterThan(0.01));
    }

    @Test
    void heavyBallGossipReachesTheAverageSoonerThanThePapersLaw() {
        Needs.python();
        JsonNode heavy = run(example("ring"), "--set", "rule.source=heavy_ball.py");
        assertAllAt(heavy, MEAN_OF_TEN);
        assertThat(heavy.get("settled_seconds").asDouble())
                .isLessThan(run(example("ring"), "--set", "rule=")
                        .get("settled_seconds")
                        .asDouble());
    }

    @Test
    void theResilientRuleStaysAmongTheHonestStatesAndAPlainMeanDoesNot() {
        Needs.python();
        JsonNode run = run(example("resilient"));
        assertThat(run.get("disagreement").asDouble()).isLessThan(1e-9);
        assertThat(states(run).get(0).x()).isBetween(2.0, 9.0);
        assertThat(states(run).get(0).y()).isBetween(-2.0, 4.0);
        assertThat(states(run(example("resilient"), "--set", "rule.parameters.liars=0"))
                        .get(0)
                        .x())
                .isGreaterThan(100);
    }

    @Test
    void aRobotThatIsNotScoredIsLeftOutOfTheFiguresAndTheVerdict() throws IOException {
        Path fleet = Files.writeString(
                folder.resolve("f.yaml"),
                "task: consensus\nrobots: [{id: a, start: [0]}, {id: b, start: [2]}, {id: c, start: [50], scored: false}]\nlinks: [{between: [a, b]}]");
        JsonNode run = run(fleet);
        assertThat(run.get("verdict").asText()).isEqualTo("reached");
        assertThat(states(run)).containsExactly(Vector.of(1), Vector.of(1), Vector.of(50));
    }

    @Test
    void linksSwitchAtTheirTime() throws IOException {
        Path fleet = Files.writeString(folder.resolve("f.yaml"), """
                task: consensus
                robots: [{id: a, start: [0]}, {id: b, start: [4]}, {id: c, start: [10]}]
                links: [{between: [a, b]}]
                script: [{at: 10, links: [{between: [a, c]}]}, {at: 5, links: [{between: [b, c]}]}]
                """);
        assertThat(states(run(fleet))).containsExactly(Vector.of(4), Vector.of(6), Vector.of(4));
    }

    @Test
    void theBuiltInLawKeepsTheAverageThroughLostMessages() {
        JsonNode run = run(example("ring"), "--set", "rule=", "--loss", 0.2);
        assertAllAt(run, MEAN_OF_TEN);
        // An exchange is completed when both of its messages arrive, and a reply is sent when the first does.
        assertThat(run.get("exchanges").asDouble() / run.get("law_messages").asDouble())
                .isCloseTo(0.8 * 0.8 / 1.8, within(0.02));
    }

    @Test
    void theVerdictSaysSinceWhen() {
        JsonNode run = run(example("ring"), "--set", "rule=");
        assertThat(Double.parseDouble(run.get("verdict_detail").asText().split(" ", -1)[1]))
                .isCloseTo(run.get("settled_seconds").asDouble(), within(0.06));
    }
}
