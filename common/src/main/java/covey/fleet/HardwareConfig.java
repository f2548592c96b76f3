package covey.fleet;

import static java.util.Objects.requireNonNullElse;

import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One real robot's hardware configuration. Pins have their BCM numbers.
 *
 * @param reversed the parts that are wired or mounted the other way round
 */
public record HardwareConfig(
        Base base,
        @Nullable Imu heading,
        SightSensor sight,
        @Nullable Gnss gnss,
        @Nullable Button stopButton,
        @Nullable Integer ledPin,
        Set<Part> reversed) {
    public enum Part {
        LEFT_MOTOR,
        RIGHT_MOTOR,
        LEFT_ENCODER,
        RIGHT_ENCODER,
        YAW,
        BEARING
    }

    public sealed interface Base {}

    public record Romi(int bus, int identity) implements Base {}

    /**
     * A base that ROS 2 drives.
     *
     * @param namespace with no slash at either end; empty for none
     * @param stamped whether {@code cmd_vel} is a {@code TwistStamped}; absent to follow the subscriber
     * @param cameraTopic the folder of {@code image_raw/compressed} and {@code camera_info}; absent unless the frames come from ROS
     * @param lidarAt where the lidar is on the robot, if the fleet file says, like {@code lidarTurn}
     * @param remote whether its drivers run on another computer
     * @param topics the names of those that are not the usual ones
     */
    public record Ros2(
            String namespace,
            int domain,
            @Nullable Boolean stamped,
            @Nullable String cameraTopic,
            @Nullable Vector lidarAt,
            @Nullable Rotation lidarTurn,
            boolean remote,
            Map<String, String> topics)
            implements Base {
        /** The topic that is usually named so, as ROS writes it. */
        public String topic(String usual) {
            String name = topics.getOrDefault(usual, usual);
            return name.startsWith("/") ? name : (namespace.isEmpty() ? "/" : "/" + namespace + "/") + name;
        }

        /** The lidar's pose on the robot. What the fleet file says of it goes over what the robot publishes. */
        public Pose lidarOver(Pose published) {
            return new Pose(
                    requireNonNullElse(lidarAt, published.position()),
                    requireNonNullElse(lidarTurn, published.heading()));
        }
    }

    /** The left wheel's speed is on PWM channel 0, the right's on 1. */
    public record HBridge(
            WheelPins left, WheelPins right, @Nullable Integer standbyPin) implements Base {}

    public record WheelPins(int in1, int in2, int encoderA, int encoderB) {}

    /** A heading sensor, whether or not it knows north. */
    public sealed interface Imu {}

    public record Bno085(Serial serial) implements Imu {}

    /** With {@code north}, the direction of magnetic north in the fleet's frame, it is a true compass. */
    public record Bno055(int bus, int address, @Nullable Rotation north) implements Imu {}

    /** The {@code imu} topic of a ROS 2 base. */
    public record RosImu() implements Imu {}

    public sealed interface SightSensor {}

    /** No sensor: the station works out from motion capture what one would have seen. */
    public record Mocap() implements SightSensor {}

    /** The robot finds the others in its lidar's scans. */
    public record LidarSight() implements SightSensor {}

    /**
     * A camera that looks level and forwards.
     *
     * @param aheadMetres from the robot's centre to the lens
     * @param delaySeconds from exposure until the frame has been read
     * @param tagMetres the side of the black square of its own robot's tags
     * @param tagInsetMetres from those tags to the robot's centre
     * @param isCalibrated whether the lens was measured
     * @param tags those that it may see
     */
    public record Camera(
            Lens lens,
            double aheadMetres,
            double delaySeconds,
            double tagMetres,
            double tagInsetMetres,
            List<String> options,
            boolean isCalibrated,
            TagSizes tags)
            implements SightSensor {

        public Camera withLens(Lens other) {
            return new Camera(other, aheadMetres, delaySeconds, tagMetres, tagInsetMetres, options, isCalibrated, tags);
        }

        public double shutterSeconds() {
            return CameraOptions.shutterSeconds(options);
        }

        /** Whether its options crop or turn the picture, so that only a calibrated lens describes it. */
        public boolean hasAlteredView() {
            return CameraOptions.changeTheView(options);
        }
    }

    /** A pinhole in pixels, with two terms of radial distortion. */
    public record Lens(int width, int height, double fx, double fy, double cx, double cy, double k1, double k2) {}

    public record LinkTrack(Serial serial) implements SightSensor {}

    /** The origin is the fleet's, whose x then points east. */
    public record Gnss(Serial serial, double originLatitudeDegrees, double originLongitudeDegrees, FixQuality least) {}

    public enum FixQuality {
        STANDALONE,
        DIFFERENTIAL,
        RTK_FLOAT,
        RTK_FIXED
    }

    /** The port may be a glob, of which each match is tried in turn. */
    public record Serial(String port, int baud) {}

    /** Between its pin and ground. A normally closed one also stops the robot when its wire breaks. */
    public record Button(int pin, boolean normallyClosed) {}

    public int sign(Part part) {
        return reversed.contains(part) ? -1 : 1;
    }
}
