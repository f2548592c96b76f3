package covey.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import covey.fleet.Fleet;
import covey.geometry.Vector;
import covey.input.BadInputException;
import covey.score.RunVerdict;
import covey.station.RefusedException;
import covey.station.Retuning;
import covey.station.Station;
import covey.testing.Needs;
import covey.testing.RandomFleet;
import covey.testing.Shell;
import covey.testing.TestFleets;
import covey.world.World;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The paper's experiment on wheels, what controllers are given, and changes to a fleet that runs. */
class WorkbenchTest {
    private static final String PAIR =
            "task: formation\nmodel: %s\nrobots: [{id: a, start: [0, 0], goal: [0, 0]}, {id: b, start: [1, 0], goal: [1, 0], heading_deg: 180}]\n";

    @TempDir
    Path folder;

    private static Outcome until(Simulation simulation, double seconds) {
        return simulation.run(RunLength.ofSeconds(seconds), () -> false);
    }

    @Test
    void aControllerOnPointsSeesBearingsAndItsRecordsReachTheLog() throws IOException {
        Path log = folder.resolve("run.db");
        JsonNode run = Shell.json(
                "sim",
                Needs.ROOT.resolve("examples/controllers/bearing-formation.yaml"),
                "--seconds",
                30,
                "--log",
                log);
        List<Vector> places =
                run.findValues("position").stream().map(Shell::vector).toList();
        // A regular pentagon's diagonal is the golden ratio of its side.
        assertThat(places.get(0).distanceTo(places.get(2)) / places.get(3).distanceTo(places.get(4)))
                .isCloseTo((1 + Math.sqrt(5)) / 2, within(1e-3));
        assertThat(run.at("/records/r3/bearing_error").asDouble(1)).isLessThan(1e-3);

        Shell.json("export", log, "--table", "records");
        assertThat(Files.readAllLines(folder.resolve("run-records.csv")))
                .hasSizeGreaterThan(1000)
                .anyMatch(line -> line.contains(",r3,bearing_error,"));
        Shell.json("report", log);
        assertThat(folder.resolve("run.html")).content().contains("bearing_error, as recorded");
    }

    @Test
    void theMeanErrorIsTheReportsAndAnUnlocatedRobotHasNone() {
        Path log = folder.resolve("run.db");
        JsonNode run = Shell.json("sim", Shell.example("field-hexagon"), "--seconds", 12, "--log", log);
        assertThat(run.get("mean_localization_rmse_m").asDouble())
                .isCloseTo(Shell.json("report", log).get("rmse_m").asDouble(), within(1e-9));
        assertThat(Shell.json("sim", Shell.example("field-door"), "--seconds", 2)
                        .has("localization_rmse_m"))
                .isFalse();
    }

    @Test
    void robotsWithNoStartArePutDownInSightOfEachOther() {
        Fleet fleet = RandomFleet.parse(
                "task: formation\nmodel: romi\narena: {x: [-15, 15], y: [-15, 15]}\nrobots: [{id: a, start: [0, 0]}, {id: b}, {id: c}]");
        for (long seed = 0; seed < 20; seed++) {
            World world = new World(fleet, seed);
            assertThat(world.poseOf("b", 0).position().norm()).isBetween(0.3, 3.0);
            assertThat(Math.min(
                            world.poseOf("c", 0).position().norm(),
                            world.poseOf("c", 0)
                                    .position()
                                    .distanceTo(world.poseOf("b", 0).position())))
                    .isBetween(0.3, 3.0);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"romi", "ideal"})
    void aVelocityFromOutsideHoldsForHalfASecondAndThenTheRobotStandsUntilItHasAGoal(String model) {
        Simulation simulation = TestFleets.simulation(RandomFleet.parse(PAIR.formatted(model)), 1);
        for (double seconds = 10; seconds < 15; seconds += 0.25) {
            until(simulation, seconds);
            simulation.handle().command(station -> station.motion().steer(Map.of("a", Vector.of(0, 0.1))));
        }
        Vector stopped = until(simulation, 16).robots().get(0).position();
        // For 5.25 s, less the turn on wheels.
        assertThat(stopped.distanceTo(Vector.of(0, 0.48))).isLessThan(0.08);
        assertThat(until(simulation, 20).robots().get(0).position().distanceTo(stopped))
                .isLessThan(0.005);

        simulation.handle().command(station -> station.motion().send(Map.of("a", Vector.of(0, 0))));
        assertThat(until(simulation, 30).robots().get(0).position().norm()).isLessThan(0.1);
    }

    @Test
    void aVelocityFromOutsideGoesThroughTheGuard() {
        Simulation simulation = TestFleets.simulation(
                RandomFleet.parse(PAIR.formatted("romi") + "arena: {x: [-0.5, 1.5], y: [-0.25, 0.25]}"), 1);
        for (double seconds = 10; seconds < 20; seconds += 0.25) {
            until(simulation, seconds);
            simulation.handle().command(station -> station.motion().steer(Map.of("a", Vector.of(5, 0))));
        }
        Outcome outcome = until(simulation, 21);
        assertThat(outcome.robots().get(0).position().x()).isGreaterThan(0.5);
        assertThat(outcome.verdict()).isNotIn(RunVerdict.CONTACT, RunVerdict.OUTSIDE);
    }

    @Test
    void aGainChangesWithinASecondAndOneThatDivergesIsRefused() {
        Fleet fleet = RandomFleet.parse(
                "task: consensus\ngains: {alpha: 1e-9}\nrobots: [{id: a, start: [0]}, {id: b, start: [1]}]\nlinks: [{between: [a, b]}]");
        Simulation simulation = TestFleets.simulation(fleet, 1);
        assertThat(until(simulation, 3).disagreement()).isGreaterThan(0.4);
        Map<String, Double> present = simulation.handle().read(Station::parameters);

        simulation.handle().command(station -> station.tune(Retuning.of(fleet, present, Map.of("gains.alpha", 0.5))));

        assertThat(until(simulation, 4).disagreement()).isLessThan(0.01);
        assertThat(simulation.handle().read(Station::status).events())
                .anyMatch(event -> event.text().startsWith("set gains.alpha to 0.5"));
        assertThatThrownBy(() -> Retuning.of(fleet, present, Map.of("gains.alpha", 1.1)))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("diverge");
        assertThatThrownBy(() -> Retuning.of(fleet, present, Map.of("gains.alhpa", 0.1)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("gains.alpha");
        assertThatThrownBy(() -> Retuning.of(fleet, present, Map.of("gains.alpha", -1.0)))
                .hasMessageContaining("above 0");
    }

    @ParameterizedTest
    @CsvSource({"paper-leaderless, 4, r1", "paper-localization, 62, all 62"})
    void theSlotsEngineDrawsThePapersFigures(String example, int robots, String legend) throws IOException {
        JsonNode run = Shell.json(
                "sim",
                Shell.example(example),
                "--engine",
                "slots",
                "--exchanges",
                2000,
                "--out",
                folder.resolve("figure"));
        assertThat(Files.readString(Path.of(run.get("state_1").asText()))).contains(">" + legend + "<");
        assertThat(Files.readString(Path.of(run.get("network").asText())).split("h0", -1).length)
                .as("a dot for each robot, and one or two in the legend")
                .isBetween(robots + 2, robots + 3);
        assertThat(folder.resolve("figure-snapshot-4.svg")).content().contains("at k = 2000");
        assertThat(folder.resolve("figure.svg")).content().contains("median");
    }
}
