package covey.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import covey.compiler.ControllerCompiler;
import covey.firmware.LoggedControlLoop;
import covey.firmware.RobotLog;
import covey.fleet.ExchangeKind;
import covey.fleet.Fleet;
import covey.fleet.Tuning;
import covey.fleet.file.FleetFile;
import covey.fleet.file.RobotsCopy;
import covey.geometry.Vector;
import covey.input.TextFile;
import covey.testing.Needs;
import covey.testing.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RuleTest {
    private static final Path RULES = Needs.ROOT.resolve("examples/rules");

    @TempDir
    Path folder;

    private Path withPaperLaw(String example) throws IOException {
        Files.copy(RULES.resolve("PaperLaw.java"), folder.resolve("PaperLaw.java"));
        return Files.writeString(
                folder.resolve("fleet.yaml"),
                TextFile.read(Shell.example(example)) + "rule: {source: PaperLaw.java}\n");
    }

    private Path withRule(String body) throws IOException {
        Files.writeString(
                folder.resolve("Mine.java"),
                "import covey.control.*;\nimport covey.geometry.Vector;\npublic class Mine implements GossipRule {\n"
                        + body + "\n}\n");
        return Files.writeString(
                folder.resolve("fleet.yaml"),
                "task: consensus\nrule: {source: Mine.java}\nrobots: [{id: a, start: [0, 0]}, {id: b, start: [2, 4]}]\nlinks: [{between: [a, b]}]\n");
    }

    @ParameterizedTest
    @CsvSource({
        "paper-leaderless, virtual",
        "paper-leader, virtual",
        "paper-localization, virtual",
        "paper-formation, virtual",
        "paper-leaderless, slots",
        "paper-leader, slots",
        "paper-localization, slots",
        "paper-formation, slots"
    })
    void thePapersLawAsARuleGivesTheBuiltInEstimates(String example, String engine) throws IOException {
        JsonNode builtIn = Shell.json("sim", Shell.example(example), "--engine", engine, "--seconds", 5, "--seed", 7);
        JsonNode ruled = Shell.json("sim", withPaperLaw(example), "--engine", engine, "--seconds", 5, "--seed", 7);
        assertThat(ruled.get("exchanges")).isEqualTo(builtIn.get("exchanges"));
        assertThat(ruled.findValues("estimate"))
                .zipSatisfy(
                        builtIn.findValues("estimate"),
                        (one, other) -> assertThat(Shell.vector(one).distanceTo(Shell.vector(other)))
                                .isLessThan(1e-9));
    }

    @Test
    void aRuleMendsTheEstimatesOfRobotsOnWheels() throws IOException {
        Path fleet = withPaperLaw("paper-on-wheels");
        assertThat(Shell.json("sim", fleet, "--seconds", 15)
                        .get("formation_rmse_m")
                        .asDouble())
                .isLessThan(0.05);
        assertThat(Shell.covey("check", fleet).out()).contains("only the paper's law", "PaperLaw.java compiles");
    }

    @ParameterizedTest
    @ValueSource(strings = {"virtual", "slots"})
    void theRuleDecidesBothEndsAndWhatItPrintsStaysOutOfTheJson(String engine) throws IOException {
        Path fleet = withRule(
                "public Vector update(Exchange now) { System.out.print(\"\"); return Vector.of(Math.max(now.own().x(), now.theirs().x()), Math.min(now.own().y(), now.theirs().y())); }");
        assertThat(Shell.json("sim", fleet, "--engine", engine, "--seconds", 2).findValues("estimate"))
                .extracting(Shell::vector)
                .containsExactly(Vector.of(2, 0), Vector.of(2, 0));
        assertThat(ControllerCompiler.compiled(FleetFile.read(fleet))
                        .rule()
                        .classes()
                        .values())
                .singleElement()
                .satisfies(encoded -> assertThat(new String(Base64.getDecoder().decode(encoded), UTF_8))
                        .contains("\3err")
                        .doesNotContain("\3out"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
    virtual | throw new IllegalStateException("no");  | threw IllegalStateException at Mine.java, line 4: no
    slots   | while (true) {}                         | does not return, and was stopped at Mine.java, line 4
    virtual | return Vector.of(Double.NaN, 0);        | returned (NaN, 0) at Mine.java, line 4
    slots   | return Vector.of(1);                    | returned 1 numbers, not 2, at Mine.java, line 4
    virtual | return now.own().times(now.parameter("k")); | no 'k' under rule.parameters
    """)
    void aRuleThatFailsStopsItsRobotAndNamesTheLine(String engine, String body, String words) throws IOException {
        Shell run = Shell.covey(
                "sim",
                withRule("public Vector update(Exchange now) { " + body + " }"),
                "--engine",
                engine,
                "--seconds",
                2,
                "--json");
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.parsed().get("verdict").asText()).isEqualTo("faulted");
        assertThat(run.parsed().get("verdict_detail").asText()).contains(words);
    }

    @ParameterizedTest
    @ValueSource(strings = {"virtual", "slots"})
    void aRuleThatChoosesNobodySendsNothing(String engine) throws IOException {
        Path fleet = withRule(
                "public Vector update(Exchange now) { return now.theirs(); } public String partner(Wake now) { return null; }");
        assertThat(Shell.json("sim", fleet, "--engine", engine, "--seconds", 2)
                        .get("exchanges")
                        .asInt())
                .isZero();
    }

    @Test
    void theEventTriggeredExampleIsAsGoodWithUnderHalfOfTheMessages() {
        Path fleet = RULES.resolve("event-triggered.yaml");
        JsonNode always =
                Shell.json("sim", fleet, "--seconds", 10, "--runs", 6, "--set", "rule.parameters.threshold=0");
        JsonNode triggered = Shell.json("sim", fleet, "--seconds", 10, "--runs", 6);
        assertThat(mean(triggered, "messages_per_robot_per_s"))
                .isLessThan(mean(always, "messages_per_robot_per_s") / 2);
        assertThat(mean(triggered, "localization_rmse_m")).isLessThan(1.3 * mean(always, "localization_rmse_m"));
    }

    private static double mean(JsonNode runs, String key) {
        return runs.findValues(key).stream()
                .mapToDouble(JsonNode::asDouble)
                .average()
                .orElseThrow();
    }

    @Test
    void aRobotsLogReplaysItsRuleFromItsAnswersOrFromASource() throws IOException {
        Fleet fleet = ControllerCompiler.compiled(FleetFile.read(RULES.resolve("greedy.yaml")));
        var heading = new RobotLog.Heading(
                RobotLog.VERSION,
                "test",
                "r3",
                "boot",
                5,
                null,
                false,
                RobotsCopy.of(fleet).text(),
                null);
        Path log = LoggedControlLoop.record(heading, fleet, 2, folder);
        assertThat(Shell.json("replay", log).get("identical").asBoolean()).isTrue();
        assertThat(Shell.json("replay", log, "--rule", RULES.resolve("Greedy.java"))
                        .get("identical")
                        .asBoolean())
                .isTrue();
        assertThat(Shell.covey("replay", log, "--rule", RULES.resolve("PaperLaw.java"))
                        .out())
                .contains("differ");
    }

    @ParameterizedTest
    @CsvSource({"push, 1", "broadcast, 2"})
    void oneWayExchangesMendEstimatesOnWheelsToo(String exchange, int seed) throws IOException {
        Path fleet = withPaperLaw("paper-on-wheels");
        JsonNode run = Shell.json("sim", fleet, "--seconds", 25, "--seed", seed, "--set", "rule.exchange=" + exchange);
        assertThat(run.get("formation_rmse_m").asDouble()).isLessThan(0.05);
    }

    @ParameterizedTest
    @CsvSource({"64, 0", "65, 1"})
    void aMessageHasAtMost64Numbers(int numbers, int status) throws IOException {
        Path fleet = withRule("public Vector message(Send now) { return Vector.zero(" + numbers
                + "); } public Vector update(Exchange now) { return now.own(); }");
        assertThat(Shell.covey("sim", fleet, "--engine", "mqtt", "--seconds", 1).status())
                .isEqualTo(status);
    }

    @Test
    void aRobotsCopyKeepsTheParametersTheExchangeAndOnlyTheLinksOfTheScript() throws IOException {
        Fleet fleet = ControllerCompiler.compiled(FleetFile.read(
                withRule("public Vector update(Exchange now) { return now.own(); }"),
                Map.of(
                        "rule.exchange",
                        "push",
                        "rule.parameters",
                        "{m: [[1, 2], [3, 4]]}",
                        "robots.a.parameters",
                        "{m: 7}",
                        "script",
                        "[{at: 1, run: false}, {at: 2, links: [{from: b, to: a}]}]")));
        Fleet copy = FleetFile.parse("copy", RobotsCopy.of(fleet).text(), folder);
        assertThat(copy.rule().exchange()).isEqualTo(ExchangeKind.PUSH);
        assertThat(copy.script()).containsExactly(fleet.script().get(1));
        assertThat(RobotsCopy.of(copy).digest()).isEqualTo(RobotsCopy.of(fleet).digest());
        assertThat(copy.robots())
                .extracting(robot -> Tuning.of(copy.configOf(robot), Map.of("rule.parameters.m.2.1", 9.0))
                        .rule()
                        .values()
                        .get("m"))
                .containsExactly(7.0, List.of(List.of(1.0, 2.0), List.of(9.0, 4.0)));
    }
}
