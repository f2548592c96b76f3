package covey.truth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Track;
import covey.geometry.Vector;
import covey.score.Errors;
import covey.score.RobotSnapshot;
import covey.testing.LoggedRun;
import covey.testing.Needs;
import covey.testing.RandomFleet;
import covey.testing.Scenario;
import covey.testing.Shell;
import covey.testing.Trouble;
import covey.trial.TrialReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class TruthTest {
    private static final double BEGINS_SECONDS = 1.513;
    private static final Pose FRAME = new Pose(Vector.of(2, -3), Rotation.ofDegrees(70));
    private static final Map<String, Track> TRUE_TRACKS = new TreeMap<>();

    @TempDir
    static Path shared;

    private static Path log;
    private static double rmseMetres;

    @TempDir
    Path folder;

    @BeforeAll
    static void runATrial() {
        log = LoggedRun.write(shared.resolve("trial.db"), RandomFleet.parse(Scenario.THREE_FORMATIONS.text(2)), 2, 40);
        try (TrialReader trial = new TrialReader(log)) {
            trial.eachSample(sample -> TRUE_TRACKS
                    .computeIfAbsent(sample.snapshot().robot(), id -> new Track())
                    .poses()
                    .put(sample.seconds(), sample.snapshot().truth()));
            List<RobotSnapshot> known = new ArrayList<>();
            trial.eachEstimate(sample -> known.add(sample.snapshot()));
            rmseMetres = Errors.rmseAfterAlignment(
                    known.stream().map(each -> each.truth().position()).toList(),
                    known.stream().map(each -> each.estimate().position()).toList());
        }
    }

    /** In another frame, with each body 5 cm ahead of its robot's centre, and r2 hidden for two seconds. */
    private static Map<String, List<Pose>> bodies() {
        Map<String, List<Pose>> bodies = new TreeMap<>();
        TRUE_TRACKS.forEach((id, track) -> bodies.put(
                id,
                IntStream.range(0, 760)
                        .mapToObj(frame -> id.equals("r2") && frame / 40 == 8
                                ? null
                                : FRAME.then(track.at(BEGINS_SECONDS + frame / TakeFormats.RATE_HZ, 2))
                                        .then(Pose.at(Vector.of(0.05, 0))))
                        .toList()));
        return bodies;
    }

    private Shell truth(TakeFormats format, Map<String, List<Pose>> bodies, Object... options) throws IOException {
        List<Object> command =
                new ArrayList<>(List.of("truth", log, "--out", folder.resolve(UUID.randomUUID() + ".db"), "--json"));
        for (Map.Entry<String, String> file : format.write(bodies).entrySet()) {
            command.add(Files.writeString(folder.resolve(file.getKey()), file.getValue()));
        }
        command.addAll(List.of(options));
        return Shell.covey(command.toArray());
    }

    @ParameterizedTest
    @EnumSource
    @Tag("long")
    void everyFormatGivesTheClockTheFrameTheBodiesAndTheError(TakeFormats format) throws IOException {
        JsonNode found = truth(format, bodies()).parsed();
        assertThat(found.get("offset_seconds").doubleValue())
                .isCloseTo(format.firstSeconds() - BEGINS_SECONDS, within(1 / 120.0));
        assertThat(found.get("turn_deg").doubleValue()).isCloseTo(-70, within(2.0));
        assertThat(found.get("rmse_m").doubleValue()).isCloseTo(rmseMetres, withinPercentage(10));
        assertThat(found.get("body_offsets"))
                .hasSize(6)
                .allMatch(offset -> Shell.vector(offset).distanceTo(Vector.of(0.05, 0)) < 0.006);
    }

    @Test
    void aFrozenPoseIsAGapAndCentimetresAreCorrectedAloud() throws IOException {
        Map<String, List<Pose>> bodies = bodies();
        bodies.replaceAll((id, poses) -> IntStream.range(0, poses.size())
                .mapToObj(frame -> poses.get(frame > 590 && frame < 640 ? 590 : frame))
                .map(pose -> pose == null ? null : new Pose(pose.position().times(100), pose.heading()))
                .toList());
        JsonNode found = truth(TakeFormats.PLOTJUGGLER, bodies).parsed();
        assertThat(found.get("notes").toString()).contains("centimetres", "is hidden in");
        assertThat(found.get("rmse_m").doubleValue()).isCloseTo(rmseMetres, withinPercentage(15));
    }

    @Test
    void aRunThatWentWrongNeedsForce() throws IOException {
        Map<String, List<Pose>> bodies = bodies();
        bodies.computeIfPresent(
                "r1",
                (id, poses) -> IntStream.range(0, poses.size())
                        .mapToObj(frame -> poses.get(frame).shifted(Vector.of(frame / 150.0, 0)))
                        .toList());
        assertThat(truth(TakeFormats.VICON, bodies).err()).contains("--force");
        assertThat(truth(TakeFormats.VICON, bodies, "--force")
                        .parsed()
                        .get("rmse_m")
                        .doubleValue())
                .isGreaterThan(0.5);
    }

    private Shell troubled(String name, Object... options) {
        return Shell.covey(Stream.concat(
                        Stream.of(
                                "truth",
                                Trouble.take("take.db"),
                                Trouble.take(name + ".csv"),
                                "--out",
                                folder.resolve("out.db"),
                                "--json"),
                        Stream.of(options))
                .toArray());
    }

    @ParameterizedTest
    @CsvSource({
        "clean, ''",
        "millimetres, millimetres",
        "zeros-when-hidden, hidden in 31",
        "empty-when-hidden, hidden in 31",
        "off-centre, ahead of its centre"
    })
    void aTakeThatCanBePutRightIs(String name, String word) {
        Shell run = troubled(name);
        assertThat(run.parsed().get("rmse_m").doubleValue()).isCloseTo(0.007, within(0.0006));
        assertThat(run.err()).contains(word);
    }

    @ParameterizedTest
    @CsvSource({
        "mirrored, '--axes x,-y'",
        "swapped-bodies, --name a=c --name c=a",
        "another-take, not a take of that trial"
    })
    void oneThatCannotIsRefusedWithARemedyThatWorks(String name, String remedy) {
        Shell run = troubled(name);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(remedy);
        assertThat(folder.resolve("out.db")).doesNotExist();
        if (remedy.startsWith("--")) {
            assertThat(troubled(name, (Object[]) remedy.split(" "))
                            .parsed()
                            .get("rmse_m")
                            .doubleValue())
                    .isCloseTo(0.007, within(0.0006));
        }
    }

    /** The figures are read off the files. */
    @ParameterizedTest
    @CsvSource({
        "vicon-tracker.csv, vicon, phil_robot, 1902, -1.1456, 1.20915",
        "qualisys-6d.tsv, qualisys, Upper Leg IMU, 513, -0.80516, 0.14327",
        "tum-freiburg1-xyz.txt, tum, tum-freiburg1-xyz, 3000, 1.3563, 0.6305",
        "euroc-v102-start.csv, euroc, euroc-v102-start, 1000, 0.515356, 1.996773"
    })
    void realExportsAreRead(String file, String format, String name, int samples, double x, double y) {
        JsonNode held = Shell.json("truth", "--inspect", Needs.data("mocap/" + file));
        assertThat(held.get("format").asText()).isEqualTo(format);
        assertThat(held.at("/bodies/0/name").asText()).isEqualTo(name);
        assertThat(held.at("/bodies/0/samples").asInt()).isEqualTo(samples);
        assertThat(Shell.vector(held.at("/bodies/0/first")).distanceTo(Vector.of(x, y)))
                .isLessThan(1e-4);
    }
}
