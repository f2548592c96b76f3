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
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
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

    /** The file is sound, so the damage reaches the CDR reader, and what that accepts reaches the robot. */
    @Test
    void damagedMessagesAreLeftOutOrLeaveAFiniteEstimate() throws IOException, SQLException {
        RandomGenerator random = new SplittableRandom(0);
        long unusable = 0;
        for (int trial = 0; trial < Integer.getInteger("covey.fuzz", 60) / 4; trial++) {
            Path bag = Files.copy(
                    folder.resolve("db3/db3.db3"), folder.resolve("cdr.db3"), StandardCopyOption.REPLACE_EXISTING);
            try (Connection file = DriverManager.getConnection("jdbc:sqlite:" + bag);
                    PreparedStatement update = file.prepareStatement(
                            "UPDATE messages SET data = CAST(substr(data, 1, ?1) || ?2 || substr(data, ?1 + 5) AS BLOB) WHERE id % 50 = ?3")) {
                update.setInt(1, 4 * random.nextInt(random.nextBoolean() ? 12 : 32));
                update.setBytes(
                        2,
                        ByteBuffer.allocate(4)
                                .putInt(random.nextBoolean() ? random.nextInt() : 0xFFFFEF7F)
                                .array());
                update.setInt(3, random.nextInt(50));
                update.executeUpdate();
            }
            try {
                Replay.Result result = run(open(bag, Map.of("robots.a.start", "[0, -0.4]")));
                assertThat(result.robots().get(0).estimate().isFinite())
                        .as("trial %d", trial)
                        .isTrue();
                unusable += result.unusable();
            } catch (BadInputException e) {
                assertThat(e).hasMessageContaining("cdr.db3");
            }
        }
        assertThat(unusable).isPositive();
    }

    @Test
    void aBagMayHaveTenThousandTopics() throws IOException, SQLException {
        Path bag = Files.copy(folder.resolve("db3/db3.db3"), folder.resolve("many-topics.db3"));
        addTopicsUpTo(bag, 10_000);
        assertThat(run(open(bag, Map.of())).seconds())
                .isEqualTo(run(open(folder.resolve("db3"), Map.of())).seconds());
        addTopicsUpTo(bag, 10_001);
        assertThatThrownBy(() -> open(bag, Map.of()))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("more than 10000 topics");
    }

    private static void addTopicsUpTo(Path bag, int count) throws SQLException {
        try (Connection file = DriverManager.getConnection("jdbc:sqlite:" + bag);
                Statement sql = file.createStatement()) {
            sql.execute("CREATE TEMP TABLE more AS SELECT * FROM topics LIMIT 1");
            file.setAutoCommit(false);
            for (int topics = sql.executeQuery("SELECT count(*) FROM topics").getInt(1); topics < count; topics++) {
                sql.execute("UPDATE more SET id = %d, name = '/other%<d'".formatted(100 + topics));
                sql.execute("INSERT INTO topics SELECT * FROM more");
            }
            file.commit();
        }
    }

    /** A bag with two messages of odometry, and this many copies of the first message of the topic. */
    private static Path withCopies(String topic, int count, int apartMillis) throws IOException, SQLException {
        Path bag = Files.copy(
                folder.resolve("db3/db3.db3"), folder.resolve("full.db3"), StandardCopyOption.REPLACE_EXISTING);
        try (Connection file = DriverManager.getConnection("jdbc:sqlite:" + bag);
                Statement sql = file.createStatement();
                PreparedStatement insert =
                        file.prepareStatement("INSERT INTO messages (topic_id, timestamp, data) VALUES (?, ?, ?)")) {
            file.setAutoCommit(false);
            ResultSet first = sql.executeQuery(
                    "SELECT topic_id, timestamp, data FROM messages JOIN topics ON topics.id = topic_id WHERE name = '"
                            + topic + "' ORDER BY timestamp");
            first.next();
            insert.setInt(1, first.getInt(1));
            long nanos = first.getLong(2);
            ByteBuffer message = ByteBuffer.wrap(first.getBytes(3)).order(ByteOrder.LITTLE_ENDIAN);
            int second = message.getInt(4);
            sql.execute(
                    "DELETE FROM messages WHERE id NOT IN (SELECT messages.id FROM messages JOIN topics ON topics.id = topic_id WHERE name = '/a/wheels/odom' LIMIT 2)");
            for (int index = 0; index < count; index++) {
                int millis = index * apartMillis;
                insert.setLong(2, nanos + millis * 1_000_000L);
                insert.setBytes(
                        3,
                        message.putInt(4, second + millis / 1000)
                                .putInt(8, millis % 1000 * 1_000_000)
                                .array());
                insert.executeUpdate();
            }
            file.commit();
        }
        return bag;
    }

    /** A scan has 360 beams, so 111,111 of them are the most under 40 million. */
    @Tag("long")
    @ParameterizedTest
    @CsvSource({
        "/a/imu, 599998, 1, 600000 messages, replay --fleet fleet.yaml --set sensing.scan= --set arena=",
        "/a/scan, 111111, 1, 40000000 beams, replay --fleet fleet.yaml --set sensing.heading=none --set arena=",
        "/mocap/a/pose, 399998, 25, 400000 poses, truth --inspect"
    })
    void theFullestBagIsReadWithin256MegabytesAndAFullerOneIsRefused(
            String topic, int most, int apartMillis, String words, String command) throws Exception {
        for (int count : List.of(most, most + 1)) {
            try (Processes processes = new Processes(folder)) {
                int status = processes
                        .coveyWithin(256, "full", (Object[]) (command + " "
                                        + withCopies(topic, count, apartMillis).getFileName())
                                .split(" ", -1))
                        .waitFor();
                assertThat(status).as(processes.output("full")).isEqualTo(count == most ? 0 : 2);
            }
        }
        assertThat(folder.resolve("full.out")).content().contains(words);
    }
}
