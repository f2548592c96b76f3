package covey.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import covey.fleet.EstimatorKind;
import covey.fleet.file.FleetFile;
import covey.geometry.Scalars;
import covey.geometry.Vector;
import covey.input.TextFile;
import covey.message.Json;
import covey.provision.FleetFolder;
import covey.station.Station;
import covey.testing.Shell;
import covey.testing.TestFleets;
import covey.testing.Trouble;
import covey.trial.TrialReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The gossip law on wheels may be slow or wrong. Navigation keeps the robots safe, and gives the law no position. */
class LawOverNavigationTest {
    private static final Path EXPERIMENT = Trouble.fleet("experiment-in-an-arena");

    @TempDir
    Path folder;

    private static JsonNode runs(Path fleet, int seconds, int runs, Object... more) {
        return Shell.covey(Stream.concat(
                                Stream.of("sim", fleet, "--seconds", seconds, "--runs", runs, "--json"),
                                Stream.of(more))
                        .toArray())
                .parsed()
                .get("runs");
    }

    private static double mean(JsonNode runs, String key) {
        return runs.findValues(key).stream()
                .mapToDouble(JsonNode::asDouble)
                .average()
                .orElseThrow();
    }

    private static void assertUnharmed(JsonNode runs) {
        assertThat(runs)
                .isNotEmpty()
                .allSatisfy(run -> assertThat(run.get("verdict").asText())
                        .as(run.get("verdict_detail").asText())
                        .isNotIn("contact", "outside"));
    }

    @Test
    void thePapersExperimentStaysInItsArenaAndArrives() {
        assertThat(runs(EXPERIMENT, 60, 6)).hasSize(6).allSatisfy(run -> {
            assertThat(run.get("verdict").asText()).isEqualTo("reached");
            assertThat(run.get("located_seconds").asDouble()).isZero();
            assertThat(run.get("localization_rmse_m").asDouble()).isLessThan(0.06);
            assertThat(run.get("law_messages").asLong()).isPositive();
        });
    }

    /** Each first estimate is 0.4 m out. */
    @Test
    void nothingButItsOwnExchangesCorrectsTheLaw() {
        JsonNode runs = runs(EXPERIMENT, 30, 4, "--set", "gains.alpha=0.000001");
        assertUnharmed(runs);
        assertThat(mean(runs, "localization_rmse_m")).isCloseTo(0.4, within(0.03));
        assertThat(mean(runs, "law_error_m")).isCloseTo(0.4, within(0.03));
        assertThat(mean(runs, "navigation_rmse_m")).isLessThan(0.05);
    }

    @ParameterizedTest
    @ValueSource(strings = {"2", "1000", "1e11"})
    void aRuleThatReturnsWildEstimatesCausesNoContact(String metres) throws IOException {
        Files.writeString(folder.resolve("Wild.java"), """
                import covey.control.*;
                import covey.geometry.Vector;
                public class Wild implements GossipRule {
                    public Vector update(Exchange now) {
                        double angle = Math.floor(now.seconds() / 4) * 2.4 + now.id().hashCode();
                        return Vector.of(Math.cos(angle), Math.sin(angle)).times(now.parameter("metres"));
                    }
                }
                """);
        Path fleet = Files.writeString(
                folder.resolve("fleet.yaml"),
                TextFile.read(EXPERIMENT) + "rule: {source: Wild.java, parameters: {metres: " + metres + "}}\n");
        JsonNode runs = runs(fleet, 30, 4);
        assertUnharmed(runs);
        assertThat(mean(runs, "navigation_rmse_m")).isLessThan(0.1);
    }

    @ParameterizedTest
    @Tag("long")
    @ValueSource(strings = {"gyro", "none"})
    void aLongPatrolWithoutLandmarksStaysInItsArena(String heading) {
        assertUnharmed(runs(Trouble.fleet("patrol"), 300, 8, "--set", "sensing.heading=" + heading));
    }

    @Test
    void theLawBeginsFromItsWrongEstimatesAtEveryStart() {
        Simulation simulation = TestFleets.simulation(FleetFile.read(Shell.example("paper-on-wheels")), 0);
        simulation.run(RunLength.ofSeconds(10), () -> false);
        simulation.handle().command(Station::stop);
        simulation.run(RunLength.ofSeconds(11), () -> false);
        simulation.handle().command(Station::start);
        Outcome again = simulation.run(RunLength.ofSeconds(11.006), () -> false);
        assertThat(again.robots().get(0).estimate().distanceTo(Vector.of(-1.3, -0.9)))
                .isLessThan(0.01);
        assertThat(again.robots().get(0).navigation().distanceTo(Vector.of(-0.4, -0.4)))
                .isLessThan(0.08);
    }

    @Test
    void theErrorCanBeToldWithoutTruth() throws IOException {
        Path log = folder.resolve("wheels.db");
        double measured = Shell.json("sim", Shell.example("paper-on-wheels"), "--seconds", 20, "--log", log)
                .get("mean_localization_rmse_m")
                .asDouble();
        assertThat(Shell.json("score", log).get("estimated_rmse_m").asDouble())
                .isCloseTo(measured, withinPercentage(25));
        Shell.json("export", log, "--table", "scores", "--out", folder.resolve("scores.csv"));
        try (TrialReader trial = new TrialReader(log)) {
            assertThat(Math.sqrt(trial.scores().stream()
                            .filter(scored -> trial.runs().holds(scored.seconds()))
                            .mapToDouble(scored -> Scalars.square(scored.score().lawErrorM()))
                            .average()
                            .orElseThrow()))
                    .isCloseTo(measured, withinPercentage(25));
            assertThat(trial.frameAt(20))
                    .hasSize(4)
                    .allSatisfy(sample -> assertThat(sample.snapshot()
                                    .estimate()
                                    .navigation()
                                    .distanceTo(sample.snapshot().truth().position()))
                            .isLessThan(0.1));
        }
        assertThat(folder.resolve("scores.csv")).content().contains("law_error_m,law_messages");
    }

    @Test
    void theStatedRegionAllowsForOneOfTwoLandmarksBeingWrong() {
        assertThat(mean(runs(Trouble.fleet("two-landmarks"), 60, 16), "inside_95"))
                .isGreaterThan(0.85);
    }

    @Test
    void theStatedRegionAllowsForWheelsThatAreAllTooSmall() {
        assertThat(mean(
                        runs(
                                Trouble.fleet("two-landmarks"),
                                60,
                                16,
                                "--set",
                                "landmarks=",
                                "--set",
                                "world={chassis: {wheel_diameter_m: 0.0623}}"),
                        "inside_95"))
                .isGreaterThan(0.85);
    }

    @Test
    void aNewFleetGossipsAndGetsNoWarning() {
        Shell.json("init", folder.resolve("lab"), "--robots", 4);
        assertThat(FleetFolder.readFleet(folder.resolve("lab")).rules().estimator())
                .isEqualTo(EstimatorKind.GOSSIP);
        assertThat(Shell.json("check", folder.resolve("lab")).findValuesAsText("severity"))
                .containsOnly("info");
    }

    @Test
    void theNumberOfCoresChangesNoResult() throws Exception {
        List<Outcome> outcomes = new ArrayList<>();
        for (int cores : new int[] {1, 4}) {
            ForkJoinPool pool = new ForkJoinPool(cores);
            outcomes.add(pool.submit(() -> TestFleets.simulation(TestFleets.marching(20, 10), 3)
                            .run(RunLength.ofSeconds(14), () -> false))
                    .get());
            pool.shutdown();
        }
        assertThat(Json.write(outcomes.get(1))).isEqualTo(Json.write(outcomes.get(0)));
    }
}
