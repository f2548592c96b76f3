package covey.slots;

import static covey.testing.Shell.covey;
import static covey.testing.Shell.example;
import static covey.testing.Shell.json;
import static covey.testing.Shell.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import covey.analysis.Graph;
import covey.analysis.Schedule;
import covey.fleet.file.FleetFile;
import covey.input.Table;
import covey.testing.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SlotEngineTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"slots", "virtual", "mqtt"})
    @Tag("long")
    void theFleetFollowsALeaderThatChanges(String engine) throws IOException {
        Path file = Files.writeString(folder.resolve("f.yaml"), """
                task: consensus
                rate_hz: 100
                leader: {state: [1]}
                robots: [{id: a, estimate: [0], leader_weight: 1}, {id: b, estimate: [5]}]
                script: [{at: 1, leader: [-7]}]
                """);
        assertThat(vector(json("sim", file, "--engine", engine, "--seconds", 4).at("/robots/1/estimate"))
                        .x())
                .isCloseTo(-7, within(1e-6));
    }

    @Test
    void oneSynchronousRoundIsThePapersEquation() throws IOException {
        Path file = Files.writeString(folder.resolve("f.yaml"), """
                task: consensus
                gains: {alpha: 0.25, theta: 0.5}
                leader: {state: [16]}
                robots: [{id: a, estimate: [0], leader_weight: 2}, {id: b, estimate: [8]}, {id: c, estimate: [24]}]
                """);
        JsonNode run = json("sim", file, "--engine", "slots", "--synchronous", "--exchanges", 1);
        assertThat(run.get("robots"))
                .extracting(robot -> vector(robot.get("estimate")).x())
                .containsExactly(0.125 * (8 + 24) + 0.125 * 2 * 16, 8 + 0.125 * (-8 + 16), 24 + 0.125 * (-24 - 16));
    }

    @Test
    void theSynchronousLawHasItsOwnLimitOnAlpha() {
        assertThat(json("sim", example("paper-leader"), "--engine", "slots", "--synchronous", "--exchanges", 5000)
                        .get("disagreement")
                        .doubleValue())
                .isLessThan(1e-6);
        assertThat(covey("sim", example("barbell"), "--engine", "slots", "--synchronous")
                        .err())
                .contains("will diverge");
    }

    @Test
    void monteCarloErrorsStayUnderTheBound() throws IOException {
        Shell run = covey(
                "sim",
                example("paper-leaderless"),
                "--engine",
                "slots",
                "--runs",
                200,
                "--exchanges",
                2000,
                "--out",
                folder.resolve("runs"),
                "--json");
        assertThat(run.err()).as("a progress bar is for terminals").doesNotContain("200 of 200 runs");
        List<Table.Row> rows = Table.parse(
                        "csv", Files.readString(Path.of(run.parsed().get("csv").asText())), List.of("slot", "bound"), 2)
                .rows();
        assertThat(rows)
                .allMatch(row ->
                        row.number("rms") <= row.number("bound") + 1e-12 && row.number("q05") <= row.number("q95"));
        assertThat(rows.get(rows.size() - 1).number("bound"))
                .isCloseTo(Math.pow(0.996250130837671, 1000), within(1e-9));
        assertThat(folder.resolve("runs.svg")).content().startsWith("<svg").contains("bound");
    }

    @Test
    void theScheduleDrawsEachEdgeByItsChance() {
        Graph graph = Graph.of(FleetFile.read(example("unequal-steps")));
        Schedule schedule = new Schedule(graph);
        Random random = new Random(1);
        double[] shares = new double[graph.edges().size()];
        IntStream.range(0, 1_000_000).forEach(slot -> shares[schedule.draw(random)] += 1e-6);
        assertThat(shares)
                .containsExactly(
                        new double[] {1 / 16.0, 1 / 16.0, 1 / 12.0, 1 / 6.0, 1 / 16.0, 1 / 32.0, 1 / 32.0, 0.5},
                        within(0.002));
    }
}
