package covey.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import covey.fleet.EstimatorKind;
import covey.geometry.Vector;
import covey.input.BadInputException;
import covey.testing.LidarRoom;
import covey.testing.Needs;
import covey.testing.Processes;
import covey.testing.Shell;
import covey.trial.TrialSink;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The bags are written by Python's rosbags package, of a drive that bags.py works out. */
class BagTest {
    /** Where the drive ends. */
    private static final Vector END = Vector.of(0.4 * Math.sin(8), -0.4 * Math.cos(8));

    @TempDir
    static Path folder;

    @BeforeAll
    static void writeBags() throws Exception {
        try (Processes processes = new Processes(folder)) {
            processes.run(
                    Needs.python(), "-B", Needs.ROOT.resolve("groundstation/src/test/resources/turtlebots/bags.py"));
        }
        Files.writeString(
                folder.resolve("fleet.yaml"),
                "task: formation\nmodel: romi\nestimator: fusion\narena: " + LidarRoom.STAND_IN_ARENA
                        + "\nsensing: {scan: {range_m: 12}}\nhardware: {base: ros2, ros2: {topics: {odom: wheels/odom}}}\nrobots: [{id: a}]\n");
    }

    private static Replay open(Path bag, Map<String, String> settings) {
        return Replay.ofBag(bag, folder.resolve("fleet.yaml"), settings);
    }

    private static Replay.Result run(Replay replay) {
        return replay.run(EstimatorKind.FUSION, Set.of(), 0, 0, TrialSink.NONE);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "db3",
                "db3/db3.db3",
                "db3-file",
                "db3-message",
                "db3-split",
                "mcap",
                "mcap-file",
                "mcap-message",
                "mcap-split",
                "mcap-zstd",
                "lz4.mcap",
                "large"
            })
    void everyKindOfBagGivesTheDrive(String name) {
        Replay replay = open(folder.resolve(name), Map.of());
        Replay.Result result = run(replay);
        assertThat(replay.warnings()).isEmpty();
        assertThat(result.seconds()).isCloseTo(8, within(1e-3));
        assertThat(result.robots().get(0).estimate().distanceTo(END)).isLessThan(0.015);
        assertThat(result.scanFit()).isGreaterThan(0.99);
    }

    /** At 1 rad/s, the wrong direction moves the ends of a scan by 0.2 rad. */
    @Test
    void aSweepTakenTheWrongWayRoundFitsWorse() {
        assertThat(run(open(
                                folder.resolve("db3"),
                                Map.of("sensing.scan.sweep_s", "0.2", "robots.a.start", "[0, -0.4]")))
                        .scanFit())
                .isLessThan(0.9);
    }

    @ParameterizedTest
    @ValueSource(strings = {"db3/db3.db3", "mcap/mcap.mcap"})
    void aBagThatIsCutShortIsReadAsFarAsItGoes(String name) throws IOException {
        byte[] bytes = Files.readAllBytes(folder.resolve(name));
        Replay replay = open(
                Files.write(
                        folder.resolve("cut" + name.substring(name.lastIndexOf('.'))),
                        Arrays.copyOf(bytes, bytes.length * 6 / 10)),
                Map.of());
        assertThat(replay.warnings().toString()).contains("is cut short");
        assertThat(run(replay).seconds()).isBetween(3.0, 6.0);
    }

    @Test
    void aMessageOverTheLimitIsRefused() {
        assertThatThrownBy(() -> open(folder.resolve("too-large"), Map.of()))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("more than 16 MB");
    }

    @Test
    void aMissingTopicIsNamedBesideThoseThatThereAre() {
        Shell run = Shell.covey(
                "replay",
                folder.resolve("mcap"),
                "--fleet",
                folder.resolve("fleet.yaml"),
                "--set",
                "hardware.ros2.topics.odom=odom");
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("no usable message on /a/odom (it has /a/wheels/odom)");
        assertThat(Shell.covey("replay", folder.resolve("db3/db3.db3")).err()).contains("is a ROS 2 bag. Add --fleet");
    }

    @Test
    void itsPoseTopicsServeAsTruth() {
        Path log = folder.resolve("trial.db");
        Shell.json("replay", folder.resolve("db3"), "--fleet", folder.resolve("fleet.yaml"), "--log", log);
        JsonNode merged =
                Shell.json("truth", log, folder.resolve("mcap-zstd"), "--same-frame", "--offset", 1.7e9 - 3600);
        assertThat(merged.get("rmse_m").asDouble()).isLessThan(0.015);
        assertThat(Shell.json("truth", "--inspect", folder.resolve("lz4.mcap"))
                        .get("bodies")
                        .findValuesAsText("name"))
                .containsExactlyInAnyOrder("a", "wheels");
    }

    @Test
    void aJazzyBagInSimulatedTimeIsRead() {
        assertThat(Shell.json("truth", "--inspect", Needs.data("bags/gazebo-mcap"))
                        .at("/bodies/0/samples")
                        .asInt())
                .isPositive();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "db3/db3.db3",
                "mcap/mcap.mcap",
                "mcap-zstd/mcap-zstd.mcap",
                "lz4.mcap",
                "mcap-message/mcap-message.mcap"
            })
    void aDamagedBagIsReadOrRefused(String name) throws IOException {
        byte[] sound = Files.readAllBytes(folder.resolve(name));
        RandomGenerator random = new SplittableRandom(0);
        int noticed = 0;
        for (int trial = 0; trial < Integer.getInteger("covey.fuzz", 60); trial++) {
            byte[] bytes = sound.clone();
            for (int damaged = 0; damaged < 20; damaged++) {
                bytes[random.nextInt(trial % 3 == 0 ? 3000 : bytes.length)] =
                        (byte) (random.nextBoolean() ? 255 : random.nextInt());
            }
            try {
                noticed += open(
                                Files.write(folder.resolve("damaged" + name.substring(name.lastIndexOf('.'))), bytes),
                                Map.of())
                        .warnings()
                        .size();
            } catch (BadInputException e) {
                noticed++;
            }
        }
        assertThat(noticed).isPositive();
    }
}
