package covey.ros;

import com.sun.jna.Memory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A ROS 2 message type, with its nested messages written flat, which CDR does not tell apart. From this list Cyclone
 * checks, decodes and encodes every sample. A type that is only read may stop at the last field that is wanted.
 */
public final class RosType {
    private static final String HEADER = "int32 sec, int32 nanosec, string frame, ";
    private static final String POSE = "float64[3] position, float64[4] orientation";
    private static final String VELOCITY = "float64[3] linear, float64[3] angular";

    public static final RosType POSE_STAMPED = new RosType("geometry_msgs/msg/PoseStamped", HEADER + POSE);
    static final RosType TWIST = new RosType("geometry_msgs/msg/Twist", VELOCITY);
    static final RosType TWIST_STAMPED = new RosType("geometry_msgs/msg/TwistStamped", HEADER + VELOCITY);
    public static final RosType POSE_WITH_COVARIANCE =
            new RosType("geometry_msgs/msg/PoseWithCovarianceStamped", HEADER + POSE + ", float64[36] covariance");
    public static final RosType ODOMETRY = new RosType("nav_msgs/msg/Odometry", HEADER + "string child, " + POSE);
    public static final RosType IMU = new RosType(
            "sensor_msgs/msg/Imu", HEADER + "float64[4] orientation, float64[9] covariance, float64[3] angular");
    static final RosType BATTERY = new RosType("sensor_msgs/msg/BatteryState", HEADER + "float32 voltage");
    public static final RosType SCAN = new RosType(
            "sensor_msgs/msg/LaserScan",
            HEADER
                    + "float32 angle_min, float32 angle_max, float32 angle_increment, float32 time_increment, float32 scan_time, "
                    + "float32 range_min, float32 range_max, float32[] ranges");
    public static final RosType IMAGE =
            new RosType("sensor_msgs/msg/CompressedImage", HEADER + "string format, uint8[] data");
    public static final RosType CAMERA_INFO = new RosType(
            "sensor_msgs/msg/CameraInfo",
            HEADER + "int32 height, int32 width, string model, float64[] d, float64[9] k");

    public static final RosType TRANSFORMS = new RosType(
            "tf2_msgs/msg/TFMessage",
            "transforms",
            new RosType("geometry_msgs/msg/TransformStamped", HEADER + "string child, " + POSE));

    /** Those that tell where something is. */
    public static final List<RosType> POSES = List.of(POSE_STAMPED, POSE_WITH_COVARIANCE, ODOMETRY);

    /** The instructions of Cyclone's serializer, and the size of its sequences, as in its dds_opcodes.h. */
    private static final int FIELD = 1 << 24;

    private static final int SEQUENCE = 7;
    private static final int ARRAY = 8;
    private static final int STRUCT = 10;
    private static final int SEQUENCE_BYTES = 24;
    private static final int DESCRIPTOR_BYTES = 96;

    /** The count is 0 for a sequence. */
    record Field(String name, Element element, int count) {}

    enum Element {
        UINT8(1, 1, 0),
        INT32(4, 3, 4),
        FLOAT32(4, 3, 2),
        FLOAT64(8, 4, 2),
        STRING(8, 5, 0);

        final int bytes;
        final int code;
        final int flags;

        Element(int bytes, int code, int flags) {
            this.bytes = bytes;
            this.code = code;
            this.flags = flags;
        }
    }

    private final String name;
    private final Map<String, Integer> offsets = new HashMap<>();
    private final List<Integer> instructions = new ArrayList<>();
    private final int bytes;
    private final List<Field> fields = new ArrayList<>();
    private final @Nullable RosType nested;

    /** One whose only field is a sequence of other messages. */
    private RosType(String name, String field, RosType nested) {
        this.name = name;
        this.nested = nested;
        bytes = SEQUENCE_BYTES;
        offsets.put(field, 0);
        // After the element's size come the jumps to the next instruction, which ends this type, and to the element's
        // own.
        instructions.addAll(List.of(FIELD | (SEQUENCE << 16) | (STRUCT << 8), 0, nested.bytes, (4 << 16) | 5, 0));
        instructions.addAll(nested.instructions);
    }

    private RosType(String name, String declared) {
        this.name = name;
        nested = null;
        int end = 0;
        for (Matcher field = Pattern.compile("(\\w+)(?:\\[(\\d*)])? (\\w+)").matcher(declared); field.find(); ) {
            Element element = Element.valueOf(field.group(1).toUpperCase(Locale.ROOT));
            String count = field.group(2);
            boolean sequence = "".equals(count);
            int offset = aligned(end, sequence ? 8 : element.bytes);
            offsets.put(field.group(3), offset);
            fields.add(new Field(field.group(3), element, count == null ? 1 : sequence ? 0 : Integer.parseInt(count)));
            instructions.add(FIELD
                    | element.flags
                    | (count == null
                            ? element.code << 16
                            : ((sequence ? SEQUENCE : ARRAY) << 16) | (element.code << 8)));
            instructions.add(offset);
            end = offset + (sequence ? SEQUENCE_BYTES : element.bytes);
            if (count != null && !sequence) {
                instructions.add(Integer.parseInt(count));
                end = offset + element.bytes * Integer.parseInt(count);
            }
        }
        instructions.add(0);
        bytes = aligned(end, 8);
    }

    private static int aligned(int offset, int alignment) {
        return (offset + alignment - 1) / alignment * alignment;
    }

    /** As ROS writes it. */
    public String name() {
        return name;
    }

    static String nameOf(String ddsName) {
        return ddsName.replace("::dds_::", "::").replace("::", "/").replaceFirst("_$", "");
    }

    List<Field> fields() {
        return fields;
    }

    boolean isNesting() {
        return nested != null;
    }

    RosType nested() {
        return Objects.requireNonNull(nested);
    }

    int bytes() {
        return bytes;
    }

    int offset(String field) {
        return Objects.requireNonNull(offsets.get(field));
    }

    /** A {@code dds_topic_descriptor_t}, followed by the instructions and the name that it points to. */
    Memory descriptor() {
        String ddsName = name.replace("/msg/", "::msg::dds_::") + "_";
        int nameOffset = DESCRIPTOR_BYTES + 4 * instructions.size();
        int metaOffset = nameOffset + ddsName.length();
        Memory memory = new Memory(metaOffset + 1);
        memory.clear();
        memory.write(0, new int[] {bytes, 8}, 0, 2);
        memory.setPointer(16, memory.share(nameOffset));
        memory.setInt(32, offsets.size() + 1 + (nested == null ? 0 : nested.offsets.size() + 1));
        memory.setPointer(40, memory.share(DESCRIPTOR_BYTES));
        memory.setPointer(48, memory.share(metaOffset));
        memory.write(
                DESCRIPTOR_BYTES,
                instructions.stream().mapToInt(Integer::intValue).toArray(),
                0,
                instructions.size());
        memory.setString(nameOffset, ddsName, "US-ASCII");
        return memory;
    }
}
