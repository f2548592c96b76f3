package covey.fleet.file;

import static java.util.Objects.requireNonNullElse;

import covey.fleet.CameraOptions;
import covey.fleet.HardwareConfig;
import covey.fleet.Sensing;
import covey.fleet.TagSizes;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.input.Section;
import covey.input.Value;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads {@code hardware}. What is left out is the reference robot's, or follows from {@code sensing}. */
final class HardwareSection {

    /** The Camera Module 3 Wide: a 2.75 mm lens before 4608 pixels of 1.4 µm. Its view is wider than a pinhole's, since it distorts. */
    private static final double MODULE_FOCAL_WIDTHS = 2.75 / (4608 * 0.0014);

    private static final double MODULE_VIEW_RADIANS = Math.toRadians(102);

    enum BaseKind {
        ROMI,
        H_BRIDGE,
        ROS2
    }

    enum HeadingKind {
        BNO085,
        BNO055,
        ROS2,
        NONE
    }

    enum SightKind {
        CAMERA,
        LINKTRACK,
        ROS2,
        MOCAP,
        LIDAR
    }

    private final String id;
    private final Section given;
    private final Section ros;
    private final Section topics;
    private final Sensing sensing;
    private final TagSizes tags;
    private final Map<String, String> taken = new HashMap<>();

    /** A robot's own keys go over the fleet's, within {@code ros2} too. */
    HardwareSection(String id, Section own, Section fleet, Sensing sensing, TagSizes tags) {
        this.tags = tags;
        this.id = id;
        given = own.over(fleet);
        ros = own.section("ros2").over(fleet.section("ros2"));
        topics =
                own.section("ros2").section("topics").over(fleet.section("ros2").section("topics"));
        this.sensing = sensing;
    }

    /** How long a command is held: by WPILib's firmware, by the H-bridge driver's own thread, or until the watchdog's zero is in. */
    static double timeoutSeconds(Section hardware) {
        return switch (hardware.choice("base", BaseKind.class)) {
            case ROMI -> 1;
            case H_BRIDGE -> 0.3;
            case ROS2 -> 0.4;
        };
    }

    private boolean isRos2() {
        return given.choice("base", BaseKind.class) == BaseKind.ROS2;
    }

    private SightKind sightKind() {
        return given.choice("sight", isRos2() ? SightKind.ROS2 : SightKind.CAMERA);
    }

    private HardwareConfig.Ros2 ros2() {
        for (String key : List.of("stop_pin", "led_pin")) {
            if (given.has(key)) {
                throw given.get(key).wrong("on a ROS 2 base, Covey drives no pins. Remove it.");
            }
        }
        return new HardwareConfig.Ros2(
                rosName(ros, "namespace").replaceFirst("^/", ""),
                ros.whole("domain"),
                ros.optional("stamped").map(Value::flag).orElse(null),
                sightKind() == SightKind.ROS2 ? rosName(ros, "camera") : null,
                ros.vector("lidar_at", 2),
                ros.optional("lidar_turn_deg")
                        .map(value -> Rotation.ofDegrees(value.number()))
                        .orElse(null),
                ros.flag("remote"),
                HardwareKeys.TOPICS.stream()
                        .filter(topics::has)
                        .collect(Collectors.toMap(usual -> usual, usual -> topicName(topics, usual))));
    }

    private String topicName(Section named, String usual) {
        String name = rosName(named, usual);
        if (name.isEmpty()) {
            throw named.get(usual).wrong("this topic has no name. Give one, or remove the key.");
        }
        return name;
    }

    private String rosName(Section section, String key) {
        String name = section.get(key).text().replace("{id}", id).replaceFirst("/$", "");
        if (!name.matches("(/?[A-Za-z_]\\w{0,99}(/[A-Za-z_]\\w{0,99}){0,9})?")) {
            throw (section.has(key) ? section : given)
                    .wrong("'" + name
                            + "' is not a ROS name. Each part of a name has letters, digits and '_', and does not begin with a digit. Give ros2."
                            + key + ".");
        }
        return name;
    }

    static boolean hasLinkTrack(Section hardware) {
        return hardware.choice("sight", SightKind.CAMERA) == SightKind.LINKTRACK;
    }

    HardwareConfig read() {
        Set<HardwareConfig.Part> reversed = EnumSet.noneOf(HardwareConfig.Part.class);
        given.list("reversed").forEach(part -> reversed.add(part.choice(HardwareConfig.Part.class)));
        return new HardwareConfig(
                base(),
                heading(),
                sight(),
                given.has("gnss_port") ? gnss() : null,
                given.optional("stop_pin")
                        .map(value ->
                                new HardwareConfig.Button(pin(value, "stop_pin"), given.flag("stop_normally_closed")))
                        .orElse(null),
                optionalPin("led_pin"),
                reversed);
    }

    private HardwareConfig.Base base() {
        if (isRos2()) {
            return ros2();
        }
        if (given.has("ros2") && !given.has("base")) {
            throw given.get("ros2").wrong("these settings are for a ROS 2 base. Add 'base: ros2'.");
        }
        if (sightKind() == SightKind.ROS2 || given.choice("heading", HeadingKind.NONE) == HeadingKind.ROS2) {
            throw given.wrong(
                    "only a ROS 2 base has sensors on ROS topics. Write 'base: ros2', or name other sensors.");
        }
        if (given.choice("base", BaseKind.class) == BaseKind.ROMI) {
            int bus = given.whole("romi_bus");
            claimBus(bus);

            return new HardwareConfig.Romi(bus, given.whole("romi_identity"));
        }
        List.of(12, 13).forEach(pin -> claim("GPIO " + pin, "PWM"));
        return new HardwareConfig.HBridge(wheel("left_pins"), wheel("right_pins"), optionalPin("standby_pin"));
    }

    private HardwareConfig.WheelPins wheel(String key) {
        List<Value> pins = given.get(key).list();

        return new HardwareConfig.WheelPins(
                pin(pins.get(0), key), pin(pins.get(1), key), pin(pins.get(2), key), pin(pins.get(3), key));
    }

    private HardwareConfig.@Nullable Imu heading() {
        Sensing.HeadingSource source = sensing.heading().source();
        if (isRos2() && source != Sensing.HeadingSource.NONE) {
            if (source == Sensing.HeadingSource.COMPASS
                    || given.choice("heading", HeadingKind.ROS2) != HeadingKind.ROS2) {
                throw given.wrong(
                        "a ROS 2 base takes its imu topic as a gyro. Write 'sensing: {heading: gyro}' or 'none', and leave hardware.heading out.");
            }
            return new HardwareConfig.RosImu();
        }
        HeadingKind usual = switch (source) {
            case NONE -> HeadingKind.NONE;
            case GYRO -> HeadingKind.BNO085;
            case COMPASS -> HeadingKind.BNO055;
        };
        HeadingKind kind = given.choice("heading", usual);
        if (kind != usual && !(source == Sensing.HeadingSource.GYRO && kind == HeadingKind.BNO055)) {
            throw given.get("heading")
                    .wrong("this part does not give what 'sensing' expects. Write 'sensing: {heading: "
                            + (kind == HeadingKind.NONE ? "none" : "gyro") + "}'.");
        }
        if (kind != HeadingKind.BNO055) {
            return kind == HeadingKind.NONE ? null : new HardwareConfig.Bno085(serial("heading_port", 115_200));
        }

        int bus = given.whole("heading_bus");
        claimBus(bus);
        return new HardwareConfig.Bno055(
                bus,
                Integer.decode(given.get("heading_address").oneOf(HardwareKeys.BNO055_ADDRESSES)),
                source == Sensing.HeadingSource.COMPASS ? Rotation.ofDegrees(given.number("north_deg")) : null);
    }

    private HardwareConfig.SightSensor sight() {
        if (sightKind() == SightKind.MOCAP) {
            return new HardwareConfig.Mocap();
        }
        if ((sightKind() == SightKind.LIDAR) != sensing.sightsByLidar()) {
            throw given.get("sight")
                    .wrong(
                            "either all robots sight by lidar, or none does. Write 'sight: lidar' in the fleet's own 'hardware', and in no robot's.");
        }
        if (sensing.sightsByLidar()) {
            return new HardwareConfig.LidarSight();
        }
        boolean rangeOnly = !sensing.sight().bearings();
        if (rangeOnly && given.has("sight") && !hasLinkTrack(given)) {
            throw given.get("sight")
                    .wrong(
                            "range_only is for radios, and a camera gives bearings. Write 'sight: linktrack', or remove range_only.");
        }
        if (rangeOnly || hasLinkTrack(given)) {
            return new HardwareConfig.LinkTrack(serial("sight_port", given.whole("sight_baud")));
        }
        return new HardwareConfig.Camera(
                lens(),
                given.number("camera_ahead_m"),
                given.number("camera_delay_s"),
                tags.of(id).sideMetres(),
                tags.of(id).insetMetres(),
                CameraOptions.with(
                        given.list("camera_options").stream().map(Value::text).toList(),
                        given.number("camera_shutter_ms")),
                given.has("lens"),
                tags);
    }

    private HardwareConfig.Lens lens() {
        Vector size = given.get("camera_size").vector(2);
        if (size.x() % 128 != 0
                || size.y() % 2 != 0
                || Math.min(size.x(), size.y()) < 128
                || Math.max(size.x(), size.y()) > 4096) {
            throw given.get("camera_size")
                    .wrong(
                            "the camera would pad the rows of such a frame. Give a width that 128 divides and an even height, up to 4096, like [1280, 720].");
        }
        double viewRadians = sensing.sight().fieldOfViewRadians();
        double focal = size.x()
                * (viewRadians == MODULE_VIEW_RADIANS
                        ? MODULE_FOCAL_WIDTHS
                        : 0.5 / StrictMath.tan(Math.min(viewRadians, 3) / 2));
        Vector lens = requireNonNullElse(
                given.vector("lens", 6), Vector.of(focal, focal, (size.x() - 1) / 2, (size.y() - 1) / 2, 0, 0));
        if (lens.x() <= 0 || lens.y() <= 0 || Math.abs(lens.get(2) / size.x() - 0.5) > 0.2) {
            throw given.get("lens").wrong("this lens does not suit camera_size. Run 'covey calibrate' at that size.");
        }
        return new HardwareConfig.Lens(
                (int) size.x(),
                (int) size.y(),
                lens.get(0),
                lens.get(1),
                lens.get(2),
                lens.get(3),
                lens.get(4),
                lens.get(5));
    }

    private HardwareConfig.Gnss gnss() {
        Vector origin = given.get("gnss_origin").vector(2);
        if (Math.abs(origin.x()) > 89 || Math.abs(origin.y()) > 180) {
            throw given.get("gnss_origin")
                    .wrong(
                            "there is no such place. Give [latitude, longitude] in degrees, north and east being positive.");
        }
        return new HardwareConfig.Gnss(
                serial("gnss_port", given.whole("gnss_baud")),
                origin.x(),
                origin.y(),
                given.choice("gnss_quality", HardwareConfig.FixQuality.class));
    }

    private HardwareConfig.Serial serial(String key, int baud) {
        String port = given.get(key).text();
        claim(port, key);
        if (port.equals("/dev/ttyAMA0")) {
            List.of(14, 15).forEach(pin -> claim("GPIO " + pin, "the UART"));
        }
        return new HardwareConfig.Serial(port, baud);
    }

    private void claimBus(int bus) {
        (bus == 1 ? List.of(2, 3) : bus == 3 ? List.of(23, 24) : List.<Integer>of())
                .stream()
                        .filter(pin -> !("I2C bus " + bus).equals(taken.get("GPIO " + pin)))
                        .forEach(pin -> claim("GPIO " + pin, "I2C bus " + bus));
    }

    private @Nullable Integer optionalPin(String key) {
        return given.optional(key).map(value -> pin(value, key)).orElse(null);
    }

    private int pin(Value value, String user) {
        int pin = value.whole();
        claim("GPIO " + pin, user);
        return pin;
    }

    private void claim(String what, String user) {
        String other = taken.put(what, user);
        if (other != null) {
            throw given.wrong(what + " is wanted by both " + other + " and " + user + ". Move one of them.");
        }
    }

    /** Where the fleet names no size and all of its robots name the same, the landmarks have that one too. */
    static TagSizes tagSizes(Section file, List<RobotEntry> entries) {
        Section fleet = file.section("hardware");
        Map<String, TagSizes.Tag> others = new LinkedHashMap<>();
        entries.forEach(
                entry -> others.put(entry.id().id(), tag(entry.hardware().over(fleet))));
        List<TagSizes.Tag> kinds = others.values().stream().distinct().toList();
        TagSizes.Tag usual = kinds.size() == 1 && !fleet.has("tag_size_m") ? kinds.get(0) : tag(fleet);
        file.list("landmarks").stream()
                .map(Value::section)
                .forEach(landmark -> others.put(
                        landmark.get("id").id(),
                        new TagSizes.Tag(landmark.number("tag_size_m", usual.sideMetres()), usual.insetMetres())));
        others.values().removeIf(usual::equals);
        return new TagSizes(usual, Collections.unmodifiableMap(others));
    }

    private static TagSizes.Tag tag(Section hardware) {
        return new TagSizes.Tag(hardware.number("tag_size_m"), hardware.number("tag_inset_m"));
    }
}
