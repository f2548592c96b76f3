package covey.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import covey.fleet.EstimatorKind;
import covey.geometry.Vector;
import covey.input.BadInputException;
import covey.storage.SafeFiles;
import covey.testing.Needs;
import covey.testing.Shell;
import covey.trial.Entry;
import covey.trial.TrialReader;
import covey.trial.TrialSink;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The limits are those of a plain Kalman filter's results on the same recordings, which their README gives. */
public class ScanReplayTest {
    @TempDir
    Path folder;

    private JsonNode replay(Object... arguments) {
        return Shell.json(
                Stream.of(Stream.of("replay"), Stream.of(arguments), Stream.of("--log", folder.resolve("trial.db")))
                        .flatMap(words -> words)
                        .toArray());
    }

    private Path copyOf(String name) throws IOException {
        Path copy = Files.createDirectory(folder.resolve(name));
        for (Path file : SafeFiles.list(Needs.data("lidar/" + name))) {
            Files.write(copy.resolve(file.getFileName()), Files.readAllBytes(file));
        }
        return copy;
    }

    @ParameterizedTest
    @CsvSource({"intel, 0.04", "maebot, 0.012"})
    void realScansAreMatchedToAFewCentimetres(String name, double mostMetres) {
        Replay.Result result = Replay.of(Needs.data("lidar/" + name), Map.of())
                .run(EstimatorKind.FUSION, Set.of(), 0, 0, TrialSink.NONE);
        assertThat(result.rmseM()).isLessThanOrEqualTo(mostMetres);
        assertThat(result.inside95()).isGreaterThanOrEqualTo(0.85);
        assertThat(result.robots().get(0).suspects()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"maebot, 0.2, 0.4", "maebot, 0.5, 1", "intel, 0.1, 1"})
    void aRobotWhoseOdometryStallsAndJumpsIsBackByTheTenthScan(String name, double share, double metres)
            throws IOException {
        assertThat(errorAfterJump(copyOf(name), share, metres)).isLessThan(0.1);
    }

    /** Holds the odometry back from this share of the run until it lacks so many metres, and then gives them at once. It returns the RMS error of the 10th to the 15th scan after that. */
    public static double errorAfterJump(Path copy, double share, double metres) throws IOException {
        List<String> rows = new ArrayList<>(Files.readAllLines(copy.resolve("odometry.csv")));
        double held = 0;
        int row = (int) (share * rows.size());
        for (; held < metres && row < rows.size() - 1; row++) {
            String[] cells = rows.get(row).split(",", -1);
            double taken = Math.min(Double.parseDouble(cells[2]), metres - held);
            held += taken;
            rows.set(row, String.join(",", cells[0], cells[1], "" + (Double.parseDouble(cells[2]) - taken), cells[3]));
        }
        String[] cells = rows.get(row).split(",", -1);
        rows.set(row, String.join(",", cells[0], cells[1], "" + (Double.parseDouble(cells[2]) + held), cells[3]));
        double[] scans = Files.readAllLines(copy.resolve("scans.csv")).stream()
                .skip(1)
                .mapToDouble(ScanReplayTest::timeOf)
                .filter(seconds -> seconds >= Double.parseDouble(cells[0]))
                .toArray();
        rows.subList(1, rows.size()).removeIf(line -> timeOf(line) > scans[15]);
        Files.write(copy.resolve("odometry.csv"), rows);
        List<String> truth = new ArrayList<>(Files.readAllLines(copy.resolve("truth.csv")));
        truth.subList(1, truth.size()).removeIf(line -> timeOf(line) < scans[9] || timeOf(line) > scans[14]);
        Files.write(copy.resolve("truth.csv"), truth);
        return Replay.of(copy, Map.of())
                .run(EstimatorKind.FUSION, Set.of(), 0, 0, TrialSink.NONE)
                .rmseM();
    }

    private static double timeOf(String line) {
        return Double.parseDouble(line.substring(0, line.indexOf(',')));
    }

    @Test
    void theMapOfAnotherRoomIsNamedAndNotFollowed() {
        JsonNode result = replay(
                Needs.data("lidar/maebot"), "--set", "arena.map=" + Needs.ROOT.resolve("examples/maps/lab.yaml"));
        assertThat(result.get("suspects").toString()).contains("the map");
        assertThat(result.get("scan_fit").asDouble()).isLessThan(0.5);
    }

    @Test
    void aRealTurtleBot4FindsItselfInItsBag() {
        Path data = Needs.data("bags/turtlebot4");
        JsonNode result = replay(data.resolve("bag"), "--fleet", data.resolve("fleet.yaml"));
        assertThat(result.get("scan_fit").asDouble()).isGreaterThanOrEqualTo(0.95);
        try (TrialReader trial = new TrialReader(folder.resolve("trial.db"))) {
            List<Entry.Sample> samples = new ArrayList<>();
            trial.eachEstimate(samples::add);
            assertThat(samples.get(0).seconds()).isLessThan(10);
            assertThat(samples.get(0).snapshot().estimate().position().distanceTo(Vector.of(6.42, -8.83)))
                    .isLessThan(0.3 * samples.get(0).seconds() + 0.1);
        }
    }

    @Test
    void aRealTurtleBot3DrivesItsTwoMetres() throws IOException {
        Path fleet = Files.writeString(
                folder.resolve("fleet.yaml"),
                "task: formation\nmodel: romi\nestimator: fusion\nsensing: {scan: {}}\nhardware: {base: ros2, ros2: {namespace: ''}}\nrobots: [{id: a, start: [0, 0]}]\n");
        assertThat(replay(Needs.data("bags/turtlebot3"), "--fleet", fleet)
                        .get("unusable")
                        .asInt())
                .isZero();
        try (TrialReader trial = new TrialReader(folder.resolve("trial.db"))) {
            List<Vector> track = new ArrayList<>();
            trial.eachEstimate(sample -> track.add(sample.snapshot().estimate().position()));
            assertThat(IntStream.range(1, track.size())
                            .mapToDouble(index -> track.get(index).distanceTo(track.get(index - 1)))
                            .sum())
                    .isCloseTo(2.0, within(0.1));
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "0.5,a,0,0.1,1 2 x|range 3 is 'x'",
                "0.5,a,0,0.1,1 -2|range 2 is '-2'",
                "0.5,a,0,1,1 1 1 1 1 1 1 1 1|Check the step and its unit",
                "0.5,a,0,0.1,1|from 2 to 20000",
                "0.5,b,0,0.1,1 1|no robot 'b'"
            })
    void aBadScanIsRefusedWithItsLine(String row, String cause) throws IOException {
        Path copy = copyOf("maebot");
        Files.writeString(copy.resolve("scans.csv"), ScanTableReader.HEADER + "\n" + row + "\n");
        assertThatThrownBy(() -> Replay.of(copy, Map.of()))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("line 2")
                .hasMessageContaining(cause);
    }

    @Test
    void aScanMayHaveTwentyThousandBeams() throws IOException {
        Path copy = copyOf("maebot");
        String start = ScanTableReader.HEADER + "\n0.5,a,0,0.0003,";
        Files.writeString(copy.resolve("scans.csv"), start + "1 ".repeat(20_000));
        assertThat(Replay.of(copy, Map.of()).warnings()).isEmpty();
        Files.writeString(copy.resolve("scans.csv"), start + "1 ".repeat(20_001));
        assertThatThrownBy(() -> Replay.of(copy, Map.of())).hasMessageContaining("from 2 to 20000");
    }

    @Test
    void damagedScansAreReadOrRefused() throws IOException {
        Path copy = copyOf("maebot");
        byte[] sound = Arrays.copyOf(Files.readAllBytes(copy.resolve("scans.csv")), 6000);
        RandomGenerator random = new SplittableRandom(0);
        int refused = 0;
        Files.write(
                copy.resolve("odometry.csv"),
                Files.readAllLines(copy.resolve("odometry.csv")).subList(0, 40));
        for (int trial = 0; trial < 150; trial++) {
            byte[] bytes = sound.clone();
            bytes[random.nextInt(trial % 2 == 0 ? 100 : bytes.length)] = (byte) ",. -e9\n\"".charAt(random.nextInt(8));
            Files.write(copy.resolve("scans.csv"), bytes);
            try {
                assertThat(Replay.of(copy, Map.of())
                                .run(EstimatorKind.FUSION, Set.of(), 0, 0, TrialSink.NONE)
                                .robots()
                                .get(0)
                                .estimate()
                                .isFinite())
                        .isTrue();
            } catch (BadInputException e) {
                refused++;
            }
        }
        assertThat(refused).isBetween(1, 149);
    }
}
