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
import covey.testing.FieldTrial;
import covey.testing.RandomFleet;
import covey.testing.Scenario;
import covey.testing.Shell;
import covey.testing.Trouble;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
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
        Outcome outcome =
                FieldTrial.simulation(fleet, seed).run(Span.ofSeconds(Scenario.THREE_FORMATIONS.seconds), () -> false);
        assertThat(outcome.verdict()).isEqualTo(RunVerdict.REACHED);
    }

    @ParameterizedTest
    @CsvSource({
        "KICKED_LANDMARK, m0 stands near",
        "LARGE_WHEELS, r1's wheels measure 1\\d% short",
        "SMALL_WHEELS, r1's wheels measure \\d+% long",
        "DRIFTING_GYRO, r1's gyro drifts",
        "LATE_CAMERA, r1's camera is about 0\\.(26|28|3) s late"
    })
    void theVerdictNamesTheFault(FaultTrial trial, String sentence) {
        Outcome outcome =
                trial.run(0, WorldPreset.TYPICAL, EstimatorKind.FUSION).outcome();
        assertThat(outcome.verdict()).isEqualTo(RunVerdict.REACHED);
        assertThat(outcome.verdictDetail()).containsPattern(sentence);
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
        Simulation simulation = FieldTrial.simulation(fleet, 0);

        Outcome outcome = simulation.run(Span.ofSeconds(20), () -> false);

        Status status = simulation.desk().read(Station::status);
        assertThat(List.of(outcome.frameChecked(), status.frameChecked())).containsOnly(checked);
        assertThat(List.of(
                        outcome.verdictDetail(),
                        status.verdictDetail(),
                        new Preflight(fleet).of(status, true, null).toString(),
                        Shell.covey("check", Files.writeString(folder.resolve("fleet.yaml"), text))
                                .out()
                                .replaceAll("\\s+", " ")))
                .allMatch(said -> said.contains("frame rests on a single") != checked);
    }
}
