package covey.analysis;

import static covey.testing.Shell.covey;
import static covey.testing.Shell.example;
import static covey.testing.Shell.json;
import static covey.testing.Shell.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import covey.fleet.Fleet;
import covey.fleet.file.FleetFile;
import covey.input.Table;
import covey.input.TextFile;
import covey.message.Json;
import covey.station.Plan;
import covey.testing.Needs;
import covey.testing.RandomFleet;
import covey.testing.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class CheckTest {
    @TempDir
    Path folder;

    /** The answers of an independent NumPy model. */
    static Stream<Map.Entry<String, JsonNode>> expected() throws IOException {
        return Json.MAPPER.readTree(TextFile.resource(CheckTest.class, "/expected.json")).properties().stream();
    }

    static Stream<Map.Entry<String, JsonNode>> withLimits() throws IOException {
        return expected().filter(entry -> entry.getValue().has("limit"));
    }

    @ParameterizedTest
    @MethodSource("expected")
    void checkAgreesWithTheIndependentModel(Map.Entry<String, JsonNode> example) {
        Shell run = covey("check", example(example.getKey()), "--json");
        assertThat(run.status()).isEqualTo(example.getValue().get("converges").asBoolean() ? 0 : 1);
        example.getValue().properties().forEach(wanted -> {
            JsonNode found = run.parsed().get(wanted.getKey());
            if (found.isArray()) {
                assertThat(vector(found).distanceTo(vector(wanted.getValue()))).isLessThan(1e-9);
            } else {
                assertThat(found.asDouble())
                        .as(wanted.getKey())
                        .isCloseTo(wanted.getValue().asDouble(), within(1e-9));
            }
        });
    }

    @ParameterizedTest
    @MethodSource("withLimits")
    @Tag("long")
    void consensusReachesItsLimit(Map.Entry<String, JsonNode> example) {
        for (String way : List.of("--engine=slots", "--engine=virtual", "--loss=0.3")) {
            for (JsonNode robot : json("sim", example(example.getKey()), way, "--exchanges", 30_000)
                    .get("robots")) {
                assertThat(vector(robot.get("estimate"))
                                .distanceTo(vector(example.getValue().get("limit"))))
                        .as(way)
                        .isLessThan(1e-6);
            }
        }
    }

    private static String prose(Path file) {
        return covey("check", file).out().replaceAll("\\s+", " ");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            cube-flexible    | suffice: r3, r4, r7 and r8 can move along (1, 0, 0).
            clusters         | 2 clusters, {r1, r2} and {r3, r4}.
            paper-leaderless | not symmetric: r1 to r2.
            paper-leaderless | push robots apart: r2 to r1.
            paper-leaderless | spectral radius 0.998069
            unsafe-sigma     | Keep sigma between 0 and 2
            """)
    void findingsNameTheRobotsAndLinks(String example, String words) {
        assertThat(prose(example(example))).contains(words);
    }

    private Path edited(String example, String from, String to) throws IOException {
        return Files.writeString(
                folder.resolve("edited.yaml"),
                Files.readString(example(example)).replace(from, to));
    }

    @Test
    void aSharedGoalIsWarnedOf() throws IOException {
        assertThat(prose(edited("paper-formation", "[0, -20, 0]", "[-20, 0, 0]")))
                .contains("r1 and r4 share a goal");
    }

    @Test
    void aStepThatLossWouldUpsetIsWarnedOf() throws IOException {
        assertThat(prose(edited("paper-localization", "alpha: 0.5", "alpha: 0.99")))
                .contains("may diverge when half the messages are lost");
        assertThat(prose(example("paper-localization"))).doesNotContain("may diverge");
    }

    @Test
    void aFormationThatWouldBeRefusedIsNotCalledDivergent() throws IOException {
        Path file = Files.writeString(
                folder.resolve("tight.yaml"),
                "{task: formation, model: romi, formation: {shape: line, spacing: 0.1}, robots: [{id: a, start: [0, 0]}, {id: b, start: [1, 0]}]}");
        assertThat(prose(file)).contains("would be refused", "too tight").doesNotContain("does not converge");
    }

    @Test
    void aStepThatOnlySwapsStatesDoesNotConverge() throws IOException {
        assertThat(prose(edited("barbell", "alpha: 0.5", "alpha: 1")))
                .contains("does not converge", "Keep alpha below 1,");
    }

    @ParameterizedTest
    @ValueSource(strings = {"unsafe-alpha", "unsafe-leader", "unsafe-sigma"})
    @Tag("long")
    void aDivergingFleetRunsOnlyIfForcedAndIsMendedByLeavingTheGainsOut(String example) throws IOException {
        assertThat(covey("sim", example(example)).err()).contains("will diverge", "--force");
        assertThat(covey("station", example(example)).status()).isEqualTo(1);
        assertThat(covey("sim", example(example), "--force", "--seconds", 1).status())
                .isZero();
        assertThat(prose(edited(example, "gains:", "#")))
                .contains(example + " converges")
                .doesNotContain("may diverge");
    }

    @ParameterizedTest
    @CsvSource({"paper-leaderless, 320", "barbell, 615"})
    void tuningComesCloseToTheBestKnownAndSurvivesLoss(String example, int mostSlots) throws IOException {
        Path tuned = Files.writeString(
                folder.resolve("tuned.yaml"), covey("tune", example(example)).out());
        JsonNode verdict = json("check", tuned);
        assertThat(verdict.get("epsilon_time").asInt()).isLessThanOrEqualTo(mostSlots);
        assertThat(FleetFile.read(tuned).links().values().stream().flatMap(List::stream))
                .allMatch(link -> link.probability() >= 0.001);
        assertThat(vector(json("sim", tuned, "--loss", 0.5, "--exchanges", 5000).at("/robots/0/estimate"))
                        .distanceTo(vector(verdict.get("limit"))))
                .isLessThan(1e-6);
    }

    @Test
    void tuningKeepsTheLimitOfUnequalStepsAndHonoursTheFloor() throws IOException {
        Path tuned = Files.writeString(
                folder.resolve("tuned.json"),
                covey("tune", example("unequal-steps"), "--floor", 0.2, "--json")
                        .out());
        assertThat(vector(json("check", tuned).get("limit")).x()).isCloseTo(5.0 / 13, within(1e-4));
        assertThat(FleetFile.read(tuned).links().values().stream().flatMap(List::stream))
                .allMatch(link -> link.probability() > 0.1999);
    }

    @Test
    @Tag("long")
    void followingTheAdviceLocalizesTheIntelLab() throws IOException {
        Table motes = Table.parse(
                "motes", TextFile.read(Needs.data("layouts/intel-lab-motes.txt")), List.of("moteid", "x", "y"), 3);
        Set<String> beacons = new HashSet<>();
        List<String> links = new ArrayList<>();
        Path file = folder.resolve("lab.yaml");
        int followed = -1;
        for (int round = 0; round < 20 && links.size() + beacons.size() > followed; round++) {
            followed = links.size() + beacons.size();
            Files.writeString(
                    file,
                    "task: localization\nlinks: " + links + "\nrobots:\n"
                            + motes.rows().stream()
                                    .map(row -> "  - {id: m%s, start: [%s, %s], estimate: [20, 15], beacon: %s}\n"
                                            .formatted(
                                                    row.text("moteid"),
                                                    row.text("x"),
                                                    row.text("y"),
                                                    beacons.contains("m" + row.text("moteid"))))
                                    .collect(Collectors.joining()));
            String advice = prose(file);
            Pattern.compile("(\\{between: [^}]+}) \\(([\\d.]+) m\\)")
                    .matcher(advice)
                    .results()
                    .filter(link -> Double.parseDouble(link.group(2)) <= 12)
                    .forEach(link -> links.add(link.group(1)));
            Pattern.compile("Make (m\\d+(?: and m\\d+)?) (a )?beacon")
                    .matcher(advice)
                    .results()
                    .filter(match -> beacons.size() < 4)
                    .forEach(match -> beacons.addAll(List.of(match.group(1).split(" and "))));
        }
        assertThat(beacons).hasSizeLessThanOrEqualTo(4);
        long slots =
                json("check", file, "--epsilon", 0.0005).get("epsilon_time").asLong();
        assertThat(json("sim", file, "--engine", "slots", "--exchanges", slots)
                        .get("localization_rmse_m")
                        .doubleValue())
                .isLessThan(0.01);
    }

    @Test
    void startsThatTouchOrLieOutsideTheArenaAreNamed() {
        Fleet fleet = RandomFleet.parse(
                "task: formation\nmodel: romi\narena: {x: [-1, 1], y: [-1, 1]}\nrobots: [{id: a, start: [0, 0]}, {id: b, start: [0.1, 0]}, {id: c, start: [0.95, 0]}]");
        assertThat(Plan.check(fleet).verdict(0.01).findings())
                .extracting(Finding::message)
                .anyMatch(message -> message.startsWith("a and b would start touching"))
                .anyMatch(message -> message.startsWith("c would start outside"));
    }
}
