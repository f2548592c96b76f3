package covey.bag;

import covey.input.BadInputException;
import covey.ros.CdrMessage;
import covey.ros.RosMessage;
import covey.ros.RosType;
import covey.storage.SafeFiles;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A ROS 2 bag: a folder of {@code .db3} or {@code .mcap} files, or one such file. It is read as a stream. */
public final class Bag {
    /** A larger message is refused before it is read. */
    static final int MOST_MESSAGE_BYTES = 16 << 20;

    static final int MOST_TOPICS = 10_000;

    private static final Pattern PART = Pattern.compile("(?i)(.*?)(\\d{0,9})\\.(db3|mcap)(\\.zstd)?");
    /** The first bytes of a zstd frame. A message in CDR begins with a zero. */
    private static final byte[] ZSTD = {0x28, (byte) 0xb5, 0x2f, (byte) 0xfd};

    /** Takes one topic's messages, each with the time at which the recorder received it. */
    public interface Handler {
        void take(RosMessage message, double arrivedSeconds);
    }

    /** What to do with a topic. Its type must be this one. */
    public record Reader(RosType type, Handler handler) {}

    /** Takes a file's messages as they are stored. */
    interface Sink {
        void take(byte[] data, long arrivedNanos);
    }

    /** Is told of each topic, and its type. It gives null for one that is not wanted. */
    interface Topics {
        @Nullable
        Sink open(String topic, String type);
    }

    private final Path path;
    private final Map<String, String> types = new TreeMap<>();
    private final Map<String, String> notes = new LinkedHashMap<>();
    private long unusable;

    public Bag(Path path) {
        this.path = path;
    }

    public static boolean isAt(Path path) {
        return !partsOf(path).isEmpty();
    }

    /** In the order in which they were written. One that is there both packed and unpacked is given once. */
    private static List<Path> partsOf(Path path) {
        Map<String, Path> parts = new TreeMap<>();
        try {
            for (Path file : Files.isDirectory(path) ? SafeFiles.list(path) : List.of(path)) {
                Matcher name = PART.matcher(String.valueOf(file.getFileName()));
                // macOS leaves a file of this name beside each one that it copies.
                if (name.matches() && Files.isRegularFile(file) && !name.group().startsWith("._")) {
                    parts.merge(
                            name.group(1) + "0".repeat(9 - name.group(2).length()) + name.group(2) + name.group(3),
                            file,
                            (one, other) -> name.group(4) == null ? other : one);
                }
            }
        } catch (IOException e) {
            throw new BadInputException(path + " cannot be read: " + e.getMessage() + ". Check the path.");
        }
        return List.copyOf(parts.values());
    }

    /** Goes through the bag once. The choice is given each topic and its type, and gives null for one that is not wanted. */
    public void read(BiFunction<String, String, @Nullable Reader> choice) {
        Map<String, Optional<Reader>> chosen = new HashMap<>();
        Topics topics = (topic, type) -> {
            if (types.putIfAbsent(topic, type) == null && types.size() > MOST_TOPICS) {
                throw wrong("it has more than " + MOST_TOPICS + " topics. Record only those that you need.");
            }
            return chosen.computeIfAbsent(topic + " " + type, key -> Optional.ofNullable(choice.apply(topic, type)))
                    .map(reader -> sinkOf(topic, type, reader))
                    .orElse(null);
        };
        for (Path part : partsOf(path)) {
            String name = String.valueOf(part.getFileName()).toLowerCase(Locale.ROOT);
            boolean packed = name.endsWith(".zstd");
            try {
                if (!(name.matches(".*\\.mcap(\\.zstd)?")
                        ? McapFile.read(part, packed, topics)
                        : SqliteFile.read(part, packed, topics))) {
                    notes.put(name, part + " is cut short. Its messages were read as far as they go.");
                }
            } catch (IOException e) {
                throw new BadInputException(
                        part + " cannot be read as a ROS 2 bag: " + e.getMessage() + ". Copy it from the robot again.");
            }
        }
    }

    private Sink sinkOf(String topic, String type, Reader reader) {
        if (!type.equals(reader.type.name())) {
            throw wrong(topic + " is a " + type + ", not a " + reader.type.name()
                    + ". Name the right topic in hardware.ros2.topics.");
        }
        return (data, arrivedNanos) -> {
            try {
                reader.handler.take(CdrMessage.of(reader.type, unpacked(data)), arrivedNanos / 1e9);
            } catch (RosMessage.Unusable | IOException e) {
                leaveOut(topic, String.valueOf(e.getMessage()));
            }
        };
    }

    /** The recorder may have packed each message by itself. */
    private byte[] unpacked(byte[] data) throws IOException {
        if (data.length < ZSTD.length || !Arrays.equals(data, 0, ZSTD.length, ZSTD, 0, ZSTD.length)) {
            return data;
        }
        try (InputStream in = new ZstdStream(new ByteArrayInputStream(data))) {
            byte[] whole = in.readNBytes(MOST_MESSAGE_BYTES + 1);
            requireSmall(path, whole.length);
            return whole;
        }
    }

    static void requireSmall(Path file, long messageBytes) {
        if (messageBytes > MOST_MESSAGE_BYTES) {
            throw new BadInputException(file + ": it has a message of more than " + (MOST_MESSAGE_BYTES >> 20)
                    + " MB on a topic that is needed. Record that topic at a lower resolution.");
        }
    }

    /** Counts a message that cannot be used. The cause reads on from the topic's name. */
    public void leaveOut(String topic, String cause) {
        unusable++;
        notes.putIfAbsent(topic, path + ": " + topic + " " + cause + ". Such messages are left out.");
    }

    /** Points to the like topics that the bag does have, since a wrong namespace is the usual cause. */
    public String lack(String topic, RosType type) {
        List<String> others = types.keySet().stream()
                .filter(other -> type.name().equals(types.get(other)) && !other.equals(topic))
                .limit(8)
                .toList();
        return "it has no usable message on " + topic
                + (others.isEmpty() ? "" : " (it has " + String.join(", ", others) + ")");
    }

    public BadInputException wrong(String causeAndRemedy) {
        return new BadInputException(path + ": " + causeAndRemedy);
    }

    /** What was left out. */
    public List<String> notes() {
        return List.copyOf(notes.values());
    }

    public long unusable() {
        return unusable;
    }
}
