package covey.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import covey.fleet.EstimatorKind;
import covey.fleet.Fleet;
import covey.fleet.WorldPreset;
import covey.score.RunVerdict;
import covey.station.Preflight;
import covey.station.Station;
import covey.station.Status;
import covey.testing.FaultTrial;
import covey.testing.RandomFleet;
import covey.testing.Scenario;
import covey.testing.Shell;
import covey.testing.TestFleets;
import covey.testing.Trouble;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole fleets in which one source is wrong: it is named, nothing else is, and the robots arrive. */
@Tag("long")
class IntegrityTest {
    private static JsonNode runs(String trouble) {
        return Shell.covey("sim", Trouble.fleet(trouble), "--seconds", 40, "--runs", 6, "--json")
                .parsed()
                .get("runs");
    }

    @ParameterizedTest
    @ValueSource(strings = {"wrong-landmark", "nudged-landmark"})
    void aLandmarkThatIsNotAtItsAtIsNamed(String trouble) {
        assertThat(runs(trouble)).hasSize(6).allSatisfy(run -> {
            assertThat(run.get("verdict").asText()).isEqualTo("reached");
            assertThat(run.get("suspects")).extracting(JsonNode::asText).containsExactly("nw");
            assertThat(run.get("verdict_detail").asText()).contains("nw stands near");
            assertThat(run.get("frame_checked").asBoolean()).isTrue();
        });
    }

    @Test
    void aRobotThatSlipsMendsItsOwnPoseAndBlamesNobody() {
        assertThat(runs("wheel-slip")).hasSize(6).allSatisfy(run -> {
            assertThat(run.get("verdict").asText()).isEqualTo("reached");
            assertThat(run.get("suspects")).isEmpty();
        });
    }

    /** Unequal wheels are then the source that is wrong, all the time. */
    @ParameterizedTest
    @ValueSource(longs = {0, 1, 2, 3, 4, 5})
    void gossipWithoutAGyroKeepsUpWithItsVeer(long seed) {
        Fleet fleet = RandomFleet.parse(
                Scenario.THREE_FORMATIONS.text(seed).replace("fusion", "gossip") + "sensing: {heading: none}\n");
        Outcome outcome = TestFleets.simulation(fleet, seed)
                .run(RunLength.ofSeconds(Scenario.THREE_FORMATIONS.seconds), () -> false);
        assertThat(outcome.verdict()).isEqualTo(RunVerdict.REACHED);
    }

    /** The sizes are those that {@link FaultTrial} plants: wheels of 80.5 and 59.5 mm for 70, and a delay of 0.28 s. */
    @ParameterizedTest
    @CsvSource({
        "LARGE_WHEELS, wheels measure (\\d+)% short, 13, 4",
        "SMALL_WHEELS, wheels measure (\\d+)% long, 17.6, 4",
        "DRIFTING_GYRO, gyro drifts ([\\d.]+)°, 2, 1",
        "LATE_CAMERA, camera is about ([\\d.]+) s late, 0.28, 0.03"
    })
    void inNineRunsOfTenTheVerdictGivesTheFaultAndItsSize(
            FaultTrial trial, String sentence, double size, double tolerance) {
        List<Outcome> outcomes = LongStream.range(0, 10)
                .parallel()
                .mapToObj(seed -> trial.run(seed, WorldPreset.TYPICAL, EstimatorKind.FUSION)
                        .outcome())
                .toList();

        assertThat(outcomes)
                .extracting(Outcome::verdict)
                .doesNotContain(RunVerdict.CONTACT, RunVerdict.OUTSIDE, RunVerdict.MISPLACED);
        assertThat(outcomes)
                .filteredOn(outcome -> outcome.verdict() == RunVerdict.REACHED
                        && Pattern.compile(sentence)
                                .matcher(outcome.verdictDetail())
                                .results()
                                .anyMatch(found -> Math.abs(Double.parseDouble(found.group(1)) - size) <= tolerance))
                .hasSizeGreaterThanOrEqualTo(9);
    }

    @Test
    void aLandmarkThatIsKickedFarIsNamedInFourRunsOfFive() {
        List<FaultTrial.Run> runs = LongStream.range(0, 100)
                .filter(seed -> FaultTrial.KICKED_LANDMARK
                                .draw(seed, EstimatorKind.FUSION)
                                .metres()
                        >= 0.4)
                .limit(15)
                .boxed()
                .toList()
                .parallelStream()
                .map(seed -> FaultTrial.KICKED_LANDMARK.run(seed, WorldPreset.TYPICAL, EstimatorKind.FUSION))
                .toList();

        assertThat(runs).allMatch(run -> run.outcome().verdict() == RunVerdict.REACHED);
        assertThat(runs)
                .filteredOn(run -> run.outcome().verdictDetail().contains("m0 stands near"))
                .hasSizeGreaterThanOrEqualTo(12);
    }

    @ParameterizedTest
    @EnumSource
    void whenNothingIsWrongNothingIsNamed(EstimatorKind estimator) {
        assertThat(LongStream.range(0, 6)
                        .parallel()
                        .mapToObj(seed -> FaultTrial.NOTHING.run(seed, WorldPreset.TYPICAL, estimator)))
                .allMatch(run -> run.outcome().verdict() == RunVerdict.REACHED
                        && run.everNamed().isEmpty());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            , estimate: unknown | false
            ''                  | true
            """)
    void aFrameOnOneMarkIsSaidToBeUnchecked(String second, boolean checked, @TempDir Path folder) throws IOException {
        String text =
                "{task: formation, model: romi, estimator: fusion, robots: [{id: a, start: [0, 0], goal: [0.3, 0]}, {id: b, start: [0, 1], goal: [0.3, 1]%s}]}"
                        .formatted(second);
        Fleet fleet = RandomFleet.parse(text);
        Simulation simulation = TestFleets.simulation(fleet, 0);

        Outcome outcome = simulation.run(RunLength.ofSeconds(20), () -> false);

        Status status = simulation.handle().read(Station::status);
        assertThat(List.of(outcome.frameChecked(), status.frameChecked())).containsOnly(checked);
        assertThat(List.of(
                        outcome.verdictDetail(),
                        status.verdictDetail(),
                        new Preflight(fleet).of(status, true, null).toString(),
                        Shell.covey("check", Files.writeString(folder.resolve("fleet.yaml"), text))
                                .out()
                                .replaceAll("\\s+", " ")))
                .allMatch(said -> said.contains("depend on a single") != checked);
    }
}
