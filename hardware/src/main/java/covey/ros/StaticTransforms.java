package covey.ros;

import covey.fleet.HardwareConfig;
import covey.geometry.Pose;
import covey.geometry.Quaternions;
import covey.geometry.Rotation;
import covey.geometry.Scalars;
import covey.geometry.Vector;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where a robot's parts are mounted, as {@code tf_static} tells it. */
public final class StaticTransforms {
    /** A chain that is longer than this is a loop. */
    private static final int LONGEST_CHAIN = 32;

    private static final int MOST_FRAMES = 4096;

    /** A sensor's pose on the robot. One that hangs upside down counts its angles the other way round. */
    public record Mount(Pose pose, boolean upsideDown) {
        public static final Mount CENTRE = new Mount(Pose.origin(2), false);
    }

    private record Joint(String parent, Vector shift, Vector quaternion) {}

    private final Map<String, Joint> joints = new HashMap<>();

    /** The topics that may hold them. A robot in a namespace uses either. */
    public static List<String> topicsOf(HardwareConfig.Ros2 base) {
        return Stream.of(base.topic("tf_static"), "/tf_static").distinct().toList();
    }

    public synchronized void take(RosMessage message) {
        for (RosMessage transform : message.messages("transforms")) {
            Vector shift = transform.vector("position", 3);
            if (transform.yaw() != null && shift.norm() < Scalars.LARGEST && joints.size() < MOST_FRAMES) {
                joints.put(
                        plain(transform.text("child")),
                        new Joint(plain(transform.text("frame")), shift, transform.vector("orientation", 4)));
            }
        }
    }

    /** ROS 1 began a frame's name with a slash, and some drivers still do. */
    private static String plain(String frame) {
        return frame.replaceFirst("^/", "");
    }

    /** The root of a frame's chain is the robot's base, since what joins that to the room is not static. Null if the frame is unknown. */
    public synchronized @Nullable Mount mountOf(String frame) {
        Joint joint = joints.get(plain(frame));
        if (joint == null) {
            return plain(frame).matches("(.*/)?base_(link|footprint)") ? Mount.CENTRE : null;
        }
        Vector place = Vector.zero(3);
        Vector ahead = Vector.axis(3, 0);
        Vector up = Vector.axis(3, 2);
        for (int links = 0; joint != null && links < LONGEST_CHAIN; links++, joint = joints.get(joint.parent)) {
            place = joint.shift.plus(Quaternions.rotate(joint.quaternion, place));
            ahead = Quaternions.rotate(joint.quaternion, ahead);
            up = Quaternions.rotate(joint.quaternion, up);
        }
        return joint != null ? null : new Mount(new Pose(place.resized(2), Rotation.toward(ahead)), up.get(2) < 0);
    }
}
