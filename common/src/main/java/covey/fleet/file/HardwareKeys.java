package covey.fleet.file;

import static covey.input.Key.key;
import static covey.input.ValueType.NUMBER;
import static covey.input.ValueType.Plain.FLAG;
import static covey.input.ValueType.Plain.POINT;
import static covey.input.ValueType.Plain.TEXT;
import static covey.input.ValueType.between;
import static covey.input.ValueType.choice;
import static covey.input.ValueType.keys;
import static covey.input.ValueType.listOf;
import static covey.input.ValueType.whole;

import covey.fleet.HardwareConfig;
import covey.input.Key;
import covey.input.ValueType;
import covey.input.ValueType.Choice;
import covey.input.ValueType.Keys;
import covey.input.ValueType.ListOf;
import java.util.List;

/** Declares a real robot's parts. Pins have their BCM numbers. */
final class HardwareKeys {
    private static final ValueType PIN = whole(2, 27);
    private static final ValueType WHEEL_PINS = new ListOf(PIN, 4, 4);
    private static final ValueType BAUD = whole(1200, 4_000_000);
    static final List<String> BNO055_ADDRESSES = List.of("0x28", "0x29", "40", "41");
    static final List<String> TOPICS = List.of("cmd_vel", "odom", "imu", "scan", "battery_state");
    static final ValueType TAG_SIZE = between(0.01, 1);

    private static final Keys ROS2 = keys(
            key(
                    "namespace",
                    TEXT,
                    "'{id}'",
                    "The namespace of the base's topics, in which {id} stands for the robot's id."),
            key("domain", whole(0, 232), "0", "The robot's ROS_DOMAIN_ID."),
            key("remote", FLAG, "false", "Whether the base's drivers run on another computer."),
            key("stamped", FLAG, "Whether cmd_vel is a TwistStamped.").otherwise("as the base subscribes"),
            key("camera", TEXT, "camera", "Where the topics image_raw/compressed and camera_info are."),
            key(
                    "topics",
                    keys(TOPICS.stream()
                            .map(usual -> key(
                                            usual,
                                            TEXT,
                                            "The name of this topic: in the namespace, unless it begins with a slash.")
                                    .otherwise(usual))
                            .toArray(Key[]::new)),
                    "The topics that do not have their usual names."),
            key("lidar_at", POINT, "The lidar's place, forwards and leftwards of the middle of the axle.")
                    .otherwise("from tf_static; [0, 0] in simulation"),
            key("lidar_turn_deg", NUMBER, "How far the lidar's zero is turned to the left.")
                    .otherwise("from tf_static; 0 in simulation"));

    static final Keys HARDWARE = keys(
            key("base", choice(HardwareSection.BaseKind.class), "romi", "What drives the wheels."),
            key("romi_bus", whole(0, 31), "1", "The Romi's I2C bus."),
            key(
                    "romi_identity",
                    whole(2, 254),
                    "118",
                    "The number that the Romi's firmware reports. Pololu's demo, which never stops its motors, reports 0 or 1."),
            key(
                    "left_pins",
                    WHEEL_PINS,
                    "For a TB6612 or L298: IN1, IN2, encoder A and encoder B of the left wheel. Its speed is on GPIO 12."),
            key("right_pins", WHEEL_PINS, "The same for the right wheel, whose speed is on GPIO 13."),
            key("standby_pin", PIN, "The pin that enables the H-bridge."),
            key("ros2", ROS2, "The topics of a ROS 2 base."),
            key("heading", choice(HardwareSection.HeadingKind.class), "The heading sensor.")
                    .otherwise("follows sensing.heading"),
            key("heading_port", TEXT, "/dev/ttyAMA0", "The BNO085's serial port. The default is the Pi's own UART."),
            key(
                    "heading_bus",
                    whole(0, 31),
                    "3",
                    "The BNO055's I2C bus. Bus 3 is in software, on GPIO 23 (SDA) and 24 (SCL), since the chip's clock stretching corrupts the Pi's own."),
            key("heading_address", new Choice(BNO055_ADDRESSES), "0x28", "The BNO055's address."),
            key(
                    "north_deg",
                    NUMBER,
                    "90",
                    "Where magnetic north lies in the fleet's frame, for a BNO055 that serves as a compass, with its +Y forwards."),
            key("sight", choice(HardwareSection.SightKind.class), "What senses neighbours and landmarks.")
                    .otherwise("camera; ros2 on that base; linktrack with range_only"),
            key(
                    "sight_port",
                    TEXT,
                    "'/dev/tty{USB,ACM,CH343USB}*'",
                    "The LinkTrack's serial port. Of several that match, the first free one that gives its frames is used."),
            key("sight_baud", BAUD, "921600", "The speed of the LinkTrack's port."),
            key(
                    "camera_size",
                    POINT,
                    "[1280, 720]",
                    "The frame's width and height in pixels. The width must be a multiple of 128."),
            key("lens", POINT, "fx, fy, cx, cy, k1 and k2, as 'covey calibrate' prints them.")
                    .otherwise("the Module 3 Wide's, or what field_of_view_deg implies"),
            key("camera_ahead_m", between(-1, 1), "0.07", "The distance from the robot's centre to the lens."),
            key("camera_delay_s", between(0, 0.5), "0.05", "The time from a frame's exposure to its delivery."),
            key(
                    "camera_shutter_ms",
                    between(0, 100),
                    "2.5",
                    "The exposure time. The gain is automatic, and 0 makes the time automatic too."),
            key(
                            "camera_options",
                            listOf(TEXT),
                            "Extra options for rpicam-vid. An option replaces the default of the same name. Those that set the frames' size, rate, format and destination are ignored.")
                    .otherwise("the Module 3's full view, and fixed focus"),
            key("tag_size_m", TAG_SIZE, "0.08", "The side of the black square of the tags that the robot wears."),
            key("tag_inset_m", between(0, 1), "0.05", "The distance from the robot's tags to its centre."),
            key("gnss_port", TEXT, "The serial port of a receiver that sends NMEA GGA, for a beacon."),
            key("gnss_baud", BAUD, "38400", "The speed of the receiver's port."),
            key(
                    "gnss_origin",
                    POINT,
                    "The latitude and longitude of the fleet's origin, which a receiver needs. The x axis then points east."),
            key(
                    "gnss_quality",
                    choice(HardwareConfig.FixQuality.class),
                    "rtk_fixed",
                    "The poorest kind of fix that is used."),
            key("stop_pin", PIN, "The pin of a stop button to ground."),
            key(
                    "stop_normally_closed",
                    FLAG,
                    "false",
                    "Whether a press opens the button. Such a button also stops the robot if its wire breaks."),
            key("led_pin", PIN, "The pin of the status LED."),
            key(
                    "reversed",
                    listOf(choice(HardwareConfig.Part.class)),
                    "The parts that are wired the other way round. Only a LinkTrack's bearing can be."));

    private HardwareKeys() {}
}
