package covey.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import covey.fleet.EstimatorKind;
import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.storage.SafeFiles;
import covey.testing.Needs;
import covey.testing.Shell;
import covey.trial.TrialReader;
import covey.trial.TrialSink;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("long")
class ReplayTest {
    @TempDir
    Path folder;

    private JsonNode replay(Path recording, Object... options) {
        return Shell.json(
                Stream.concat(Stream.of("replay", recording, "--log", folder.resolve("replay.db")), Stream.of(options))
                        .toArray());
    }

    @ParameterizedTest
    @CsvSource({"'1,2,3,4,5', 0.25", "'1,2', 0.35"})
    void gossipLocalizesRealRobots(String landmarks, double mostMetres) {
        assertThat(replay(Needs.data("mrclam-6"), "--landmarks", landmarks)
                        .get("rmse_m")
                        .doubleValue())
                .isLessThan(mostMetres);
    }

    /** One robot that is told it stands still while it truly moves 3 m in 10 s. */
    private void writeDriftingRobot() throws IOException {
        Files.writeString(folder.resolve("Barcodes.dat"), "1 5\n");
        Files.writeString(folder.resolve("Landmark_Groundtruth.dat"), "# none\n");
        Files.writeString(folder.resolve("Robot1_Groundtruth.dat"), "100 0 0 0\n110 3 0 0\n");
        Files.writeString(folder.resolve("Robot1_Odometry.dat"), "100 0 0\n110 0 0\n");
        Files.writeString(
                folder.resolve("Robot1_Measurement.dat"), "# time, barcode, range, bearing\n105 99 1 0\n104 5 1 0\n");
    }

    @Test
    void truthServesOnlyTheStartAndTheScore() throws IOException {
        writeDriftingRobot();
        JsonNode result = replay(folder);
        assertThat(Shell.vector(result.at("/robots/0/estimate"))).isEqualTo(Vector.zero(2));
        assertThat(result.get("rmse_m").doubleValue()).isCloseTo(3 / Math.sqrt(3), within(0.01));
        assertThat(result.get("unusable").asInt()).isEqualTo(2);
    }

    @Test
    void withoutTruthTheRobotsStartFromWhatTheySeeAndTheErrorIsEstimated() throws IOException {
        Path whole = Needs.data("mrclam-6");
        for (Path file : SafeFiles.list(whole)) {
            if (!file.getFileName().toString().matches("Robot._Groundtruth.dat")) {
                Files.copy(file, folder.resolve(file.getFileName()));
            }
        }

        JsonNode result = replay(folder, "--estimator", "fusion");

        assertThat(result.findValues("rmse_m")).isEmpty();
        assertThat(result.get("estimated_rmse_m").doubleValue()).isBetween(0.03, 0.1);
        Recording recording = Recording.read(whole);
        Replay withTruth = new Replay(recording);
        double laterSeconds = recording.startSeconds() - Recording.read(folder).startSeconds();
        DoubleSummaryStatistics squaredMetres = new DoubleSummaryStatistics();
        try (TrialReader log = new TrialReader(Path.of(result.get("log").asText()))) {
            log.eachSample(sample -> {
                double seconds = sample.seconds() - laterSeconds;
                if (seconds >= 0 && seconds < recording.seconds()) {
                    Pose truth = withTruth.truthAt(sample.snapshot().robot(), seconds);
                    squaredMetres.accept(
                            Math.pow(sample.snapshot().estimate().position().distanceTo(truth.position()), 2));
                }
            });
        }
        assertThat(Math.sqrt(squaredMetres.getAverage())).isBetween(0.01, 0.1);
    }

    @Test
    void aMalformedRecordingIsNamedWithItsLine() throws IOException {
        writeDriftingRobot();
        Files.writeString(folder.resolve("Robot1_Odometry.dat"), "100 0 0\n101 0\n");
        Shell run = Shell.covey("replay", folder);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("Robot1_Odometry.dat, line 2: there are 2 values where 3 are needed");
    }

    @ParameterizedTest
    @CsvSource({"'1,2,3,4,5', 0.078", "'1,2', 0.107", "1, 0.141"})
    void fusionBeatsACentralFilterThatLearnsNoBiasesHonestlyAndUnderLoss(String landmarks, double centralMetres) {
        Replay replay = new Replay(Recording.read(Needs.data("mrclam-6")));
        List<Replay.Result> runs = DoubleStream.of(0, 0.3)
                .parallel()
                .mapToObj(
                        loss -> replay.run(EstimatorKind.FUSION, Set.of(landmarks.split(",")), loss, 0, TrialSink.NONE))
                .toList();
        assertThat(runs.get(0).rmseM()).isLessThan(0.8 * centralMetres);
        assertThat(runs.get(0).suspects()).isEmpty();
        assertThat(runs.get(0).inside95()).isBetween(0.85, 0.99);
        assertThat(runs.get(1).rmseM()).isLessThan(1.15 * runs.get(0).rmseM());
    }

    @Test
    void twoSwappedLandmarksAreReportedAndDoLittleHarm() {
        Recording recording = Recording.read(Needs.data("mrclam-6"));
        recording
                .landmarks()
                .put("11", recording.landmarks().put("17", recording.landmarks().get("11")));
        Replay.Result result = new Replay(recording)
                .run(EstimatorKind.FUSION, recording.robots().keySet(), 0, 0, TrialSink.NONE);
        assertThat(result.rmseM()).isLessThan(0.078);
        assertThat(result.robots().stream().flatMap(robot -> robot.suspects().stream()))
                .contains("11", "17");
    }

    @ParameterizedTest
    @CsvSource({"5, 500, -1.2", "2, 121, -2.6", "3, 648, 3"})
    void aRobotThatWasBlindFindsItselfAndBlamesNobody(String robot, double startSeconds, double missedRadians) {
        BlindSpell.Recovery recovery =
                new BlindSpell(robot, startSeconds, missedRadians).replay(Needs.data("mrclam-6"), EstimatorKind.FUSION);
        assertThat(recovery.errorMetres()).isLessThan(0.1);
        assertThat(recovery.suspects()).isEmpty();
    }

    @Test
    void everyEstimatorIsPrintedBesideDeadReckoning() throws IOException {
        writeDriftingRobot();
        assertThat(Shell.covey("replay", folder, "--log", folder.resolve("replay.db"))
                        .out())
                .containsSubsequence("robot 1", "dead reckoning", "gossip", "fusion", "replay.db");
    }
}
