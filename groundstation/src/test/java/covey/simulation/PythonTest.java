package covey.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import covey.geometry.Vector;
import covey.score.Judge;
import covey.testing.Needs;
import covey.testing.Processes;
import covey.testing.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PythonTest {
    private static final Path RULES = Needs.ROOT.resolve("examples/rules");
    private static final String PAIR = "task: consensus\nrobots: [{id: a, start: [0, 0]}, {id: b, start: [2, 4]}]\n";

    @TempDir
    Path folder;

    @BeforeEach
    void needsPython() {
        Needs.python();
    }

    private Path fleetWith(String python, String more) throws IOException {
        Files.writeString(folder.resolve("mine.py"), python);
        return Files.writeString(folder.resolve("fleet.yaml"), PAIR + "rule: {source: mine.py" + more + "}\n");
    }

    private static List<Vector> estimates(JsonNode run) {
        return run.findValues("estimate").stream().map(Shell::vector).toList();
    }

    private static Stream<ProcessHandle> pythonsUnder(ProcessHandle parent) {
        return parent.descendants()
                .filter(child -> child.info().commandLine().orElse("").contains("sys.path[:]"));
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
    void thePapersLawGivesTheBuiltInEstimates(String example, String engine) {
        JsonNode builtIn = Shell.json("sim", Shell.example(example), "--engine", engine, "--seconds", 2, "--seed", 7);
        JsonNode ruled = Shell.json(
                "sim",
                Shell.example(example),
                "--engine",
                engine,
                "--seconds",
                2,
                "--seed",
                7,
                "--set",
                "rule.source=rules/paper_law.py");
        assertThat(ruled.get("law_messages")).isEqualTo(builtIn.get("law_messages"));
        assertThat(estimates(ruled))
                .zipSatisfy(
                        estimates(builtIn),
                        (one, other) -> assertThat(one.distanceTo(other)).isLessThan(1e-9));
        assertThat(pythonsUnder(ProcessHandle.current())).isEmpty();
    }

    @Test
    void inRealTimeItReachesTheLeader() throws IOException {
        // A late answer is dropped, which moves a leaderless mean but not a leader's state.
        Path fleet = fleetWith(Files.readString(RULES.resolve("paper_law.py")), "");
        Files.writeString(
                fleet,
                Files.readString(fleet)
                        .replace("robots: [{", "leader: {state: [1, 2]}\nrobots: [{leader_weight: [[1, 0], [0, 1]], "));
        assertThat(estimates(Shell.json("sim", fleet, "--engine", "mqtt", "--seconds", 3)))
                .allSatisfy(
                        state -> assertThat(state.distanceTo(Vector.of(1, 2))).isLessThan(Judge.SETTLED_ERROR));
        assertThat(pythonsUnder(ProcessHandle.current())).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"virtual", "slots"})
    void bothLanguagesAreGivenTheSameValuesAndRandomNumbers(String engine) throws IOException {
        Path fleet = fleetWith("""
                class Rule:
                    def partner(self, now):
                        return now.drawn if now.random() < 0.7 else None
                    def message(self, now):
                        return [*now.own, now.random(), now.is_initiator]
                    def update(self, now):
                        now.record("heard", now.theirs[2] + now.seconds)
                        step = now.parameter("m")[0, 1] * now.vector("v")[1] * (now.theirs[3] + 2 * now.is_initiator) * now.random()
                        return now.own + step * (now.theirs[:2] - now.own)
                """, ", parameters: {v: [9, 0.1], m: [[9, 0.2], [9, 9]]}");
        Files.writeString(folder.resolve("Mine.java"), """
                import covey.control.*;
                import covey.geometry.Vector;
                public class Mine implements GossipRule {
                    public String partner(Wake now) { return now.random() < 0.7 ? now.drawn() : null; }
                    public Vector message(Send now) { return Vector.of(now.own().x(), now.own().y(), now.random(), now.isInitiator() ? 1 : 0); }
                    public Vector update(Exchange now) {
                        Vector heard = now.theirs();
                        now.record("heard", heard.get(2) + now.seconds());
                        double step = now.matrix("m")[0][1] * now.vector("v").y() * (heard.get(3) + (now.isInitiator() ? 2 : 0)) * now.random();
                        return now.own().plus(Vector.of(heard.x(), heard.y()).minus(now.own()).times(step));
                    }
                }
                """);
        JsonNode python = Shell.json("sim", fleet, "--engine", engine, "--seconds", 2);
        JsonNode java = Shell.json("sim", fleet, "--engine", engine, "--seconds", 2, "--set", "rule.source=Mine.java");
        assertThat(python.at("/records/a/heard").asDouble())
                .isPositive()
                .isEqualTo(java.at("/records/a/heard").asDouble());
        assertThat(estimates(python))
                .doesNotContain(Vector.of(0, 0))
                .zipSatisfy(
                        estimates(java),
                        (one, other) -> assertThat(one.distanceTo(other)).isLessThan(1e-12));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
    virtual | return 1 / 0                    | raised ZeroDivisionError at mine.py, line 4
    slots   | return None                     | returned None from 'update', at mine.py, line 3
    slots   | return now.own * float("nan")   | from 'update', at mine.py, line 3
    slots   | return [1]                      | returned 1 numbers, not 2, at mine.py, line 3
    virtual | return now.parameter("k")       | line 4: the fleet file has no 'k' under rule.parameters
    slots   | sys.exit(0)                     | raised SystemExit at mine.py, line 4
    slots   | return input()                  | raised EOFError at mine.py, line 4
    slots   | os._exit(3)                     | ended Python, with status 3
    slots   | ctypes.string_at(0)             | at mine.py, line 4
    virtual | return 10 ** 10 ** 10           | hangs at mine.py, line 4
    mqtt    | time.sleep(1000)                | hangs at mine.py, line 4
    """)
    void aFailureStopsTheRobotAndNamesTheLine(String engine, String body, String words) throws IOException {
        Path fleet = fleetWith(
                "import ctypes, os, sys, time\nclass Rule:\n    def update(self, now):\n        " + body + "\n", "");
        Shell run = Shell.covey("sim", fleet, "--engine", engine, "--seconds", engine.equals("mqtt") ? 5 : 1);
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.out()).startsWith("faulted").contains(words);
        assertThat(pythonsUnder(ProcessHandle.current())).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
    import no_such_module | mine.py needs the module 'no_such_module' at mine.py, line 1
    class Rule(           | mine.py has a mistake at line 1
    class Other: pass     | mine.py must define 'class Rule'
    """)
    void checkRefusesAFileThatDoesNotLoad(String source, String words) throws IOException {
        Shell run = Shell.covey("check", fleetWith(source, ""));
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(words);
    }

    @Test
    void whatItPrintsGoesToStandardErrorAndABusyChildLeavesWithAKilledCovey() throws Exception {
        Path fleet = fleetWith(
                "class Rule:\n    def update(self, now):\n        print('I am here')\n        while True: pass\n", "");
        try (Processes processes = new Processes(folder)) {
            Process covey = processes.covey("sim", "sim", fleet, "--json");
            await().until(() -> processes.output("sim").contains("I am here"));
            ProcessHandle child = pythonsUnder(covey.toHandle()).findFirst().orElseThrow();
            covey.destroyForcibly();
            await().until(() -> child.info().commandLine().isEmpty());
        }
    }

    @Test
    void aRunWhosePythonIsKilledIsNotKeptAsTheRulesResult() throws IOException {
        Path fleet =
                fleetWith("import os\nclass Rule:\n    def update(self, now):\n        os.kill(os.getpid(), 9)\n", "");
        Shell run = Shell.covey("sweep", fleet, "--runs", 1, "--seconds", 1, "--out", folder.resolve("out"));
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.err()).contains("Python was killed");
        assertThat(Files.readAllLines(folder.resolve("out/progress.jsonl"))).hasSize(1);
    }

    @Test
    void withoutPythonOnlyPythonIsRefused() throws Exception {
        try (Processes processes = new Processes(folder)) {
            for (String name : List.of("ring", "broadcast")) {
                processes
                        .start(
                                name,
                                "env",
                                "COVEY_PYTHON=/no/python",
                                Needs.program("java"),
                                "-cp",
                                System.getProperty("java.class.path"),
                                "covey.cli.Covey",
                                "sim",
                                RULES.resolve(name + ".yaml"))
                        .waitFor();
            }
            assertThat(processes.output("ring")).contains("paper_law.py needs Python", "COVEY_PYTHON");
            assertThat(processes.output("broadcast")).contains("reached");
        }
    }

    @Test
    void theStubLetsATypeCheckerKnowWhatNowHas() throws Exception {
        Shell.json("stubs", folder);
        Path fleet = fleetWith(
                "from covey import Exchange\nclass Rule:\n    def update(self, now: Exchange) -> object:\n        return now.own if now.is_initiator else now.thiers\n",
                "");
        assertThat(Shell.covey("check", fleet).out()).contains("mine.py loads");
        try (Processes processes = new Processes(folder)) {
            processes
                    .start("mypy", Needs.python(), "-m", "mypy", "--cache-dir", "/dev/null", "mine.py")
                    .waitFor();
            assertThat(processes.output("mypy")).contains("\"Exchange\" has no attribute \"thiers\"", "Found 1 error");
        }
    }

    @Test
    void doubleIntegratorsTakeUpTheirDistances() {
        List<Vector> ends =
                estimates(Shell.json("sim", Shell.example("controllers/double-integrators"), "--seconds", 40));
        assertThat(ends.get(0).distanceTo(ends.get(1))).isCloseTo(0.8, within(1e-3));
        assertThat(ends.get(1).distanceTo(ends.get(2))).isCloseTo(0.6, within(1e-3));
        assertThat(ends.get(1).distanceTo(ends.get(3))).isCloseTo(1, within(1e-3));
    }
}
