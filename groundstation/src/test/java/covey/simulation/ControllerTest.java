package covey.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import covey.fleet.WorldPreset;
import covey.fleet.file.FleetFile;
import covey.geometry.Vector;
import covey.score.Errors;
import covey.score.RunVerdict;
import covey.testing.Controllers;
import covey.testing.Needs;
import covey.testing.Scenario;
import covey.testing.Shell;
import covey.testing.TestFleets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ControllerTest {
    private static final String PAIR =
            "task: formation\nmodel: romi\nestimator: fusion\narena: {x: [-1.5, 1.5], y: [-1, 1]}\nrobots: [{id: a, start: [-0.6, 0]}, {id: b, start: [0.6, 0.2]}]\n";

    @TempDir
    Path folder;

    private static Simulation example(String name) {
        return TestFleets.simulation(FleetFile.read(Shell.example("controllers/" + name)), 1);
    }

    private static List<Vector> placesAt(Simulation simulation, double seconds) {
        Outcome outcome = simulation.run(RunLength.ofSeconds(seconds), () -> false);
        assertThat(outcome.verdict()).isEqualTo(RunVerdict.UNFINISHED);
        return outcome.robots().stream().map(Outcome.RobotOutcome::position).toList();
    }

    @Test
    void rendezvousGathersThem() {
        assertThat(Errors.disagreement(placesAt(example("rendezvous"), 25), null))
                .isLessThan(0.42);
    }

    /** A regular pentagon with sides of 0.9 m has a radius of 0.77 m, round which 0.15 m/s is 0.2 rad/s. */
    @Test
    void cyclicPursuitMakesATurningRing() {
        Simulation simulation = example("cyclic-pursuit");
        List<Vector> before = placesAt(simulation, 45);
        List<Vector> after = placesAt(simulation, 50);
        assertThat(after)
                .allSatisfy(place ->
                        assertThat(place.distanceTo(Vector.mean(after))).isCloseTo(0.77, within(0.2)));
        assertThat(Errors.alignment(before, after).heading().radians()).isCloseTo(1, within(0.3));
    }

    @Test
    void flockingAgreesOnADirectionByWhatIsShared() {
        Simulation simulation = example("flocking");
        List<Vector> before = placesAt(simulation, 30);
        List<Vector> after = placesAt(simulation, 40);
        assertThat(Errors.offset(after, before).norm()).isCloseTo(1, within(0.15));
        assertThat(Errors.rmseAfterTranslation(after, before)).isLessThan(0.15);
    }

    @ParameterizedTest
    @ValueSource(strings = {"Rendezvous", "CyclicPursuit", "Flocking"})
    void theExamplesAreShort(String name) throws IOException {
        assertThat(Files.readAllLines(Needs.ROOT.resolve("examples/controllers/" + name + ".java")))
                .hasSizeLessThanOrEqualTo(25);
    }

    @Test
    void oneThatRamsTouchesNothing() {
        Outcome outcome = Scenario.RAMS.run(0, WorldPreset.TYPICAL);
        assertThat(outcome.verdict()).isEqualTo(RunVerdict.UNFINISHED);
        assertThat(outcome.minSeparationM()).as("it did try").isLessThan(0.32);
    }

    @ParameterizedTest
    @CsvSource({
        "Throws, threw IllegalArgumentException",
        "ReturnsNaN, returned (NaN",
        "Loops, does not return",
        "Sleeps, hangs",
        "Recurses, threw StackOverflowError"
    })
    void oneThatFailsStopsItsRobotAndNamesTheLine(String name, String cause) {
        Simulation simulation =
                TestFleets.simulation(Controllers.parse(PAIR + "controller: {source: " + name + ".java}"), 0);
        Outcome failed = simulation.run(RunLength.ofSeconds(14), () -> false);
        assertThat(failed.verdict()).isEqualTo(RunVerdict.FAULTED);
        assertThat(failed.verdictDetail()).contains(cause).containsPattern(name + ".java, line [5-7]");
        assertThat(simulation
                        .run(RunLength.ofSeconds(16), () -> false)
                        .robots()
                        .get(0)
                        .position()
                        .distanceTo(failed.robots().get(0).position()))
                .isLessThan(1e-4);
    }

    private Path fleetWith(String source) throws IOException {
        Files.writeString(folder.resolve("Law.java"), source);
        return Files.writeString(folder.resolve("fleet.yaml"), PAIR + "controller: {source: Law.java}");
    }

    @ParameterizedTest
    @ValueSource(strings = {"check", "sim"})
    void aMistakeIsShownWithItsLine(String command) throws IOException {
        Shell refused = Shell.covey(
                command,
                fleetWith(
                        "import covey.control.*;\nclass Law implements Controller {\n  public covey.geometry.Vector velocity(Situation now) {\n    return now.place();\n  }\n}"));
        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err()).contains("Law.java, line 4: cannot find symbol", "return now.place();");
    }

    @Test
    void theLogKeepsItsSourceAndOpeningThatRunsNothing() throws IOException {
        Path trace = folder.resolve("ran");
        Path log = folder.resolve("trial.db");
        Path fleet = fleetWith("""
                class Law implements covey.control.Controller {
                  static { new java.io.File("%s").mkdir(); }
                  public covey.geometry.Vector velocity(covey.control.Situation now) { return now.position().times(0); }
                }""".formatted(trace));
        Shell.json("check", fleet);
        assertThat(trace).doesNotExist();
        Shell.json("sim", fleet, "--seconds", 10, "--log", log);
        Files.delete(trace);
        Stream.of("score", "fit", "export", "report").forEach(command -> Shell.json(command, log));
        assertThat(trace).doesNotExist();
        assertThat(folder.resolve("trial.html")).content().contains("class Law implements");
    }
}
