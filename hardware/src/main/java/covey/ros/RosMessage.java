package covey.ros;

import covey.geometry.Pose;
import covey.geometry.Quaternions;
import covey.geometry.Rotation;
import covey.geometry.Scalars;
import covey.geometry.Vector;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One ROS 2 message, from DDS or from a bag. Its fields have the names that its {@link RosType} gives them. */
public interface RosMessage {
    /** A handler's refusal of a message. Its text reads on from the topic's name. */
    final class Unusable extends RuntimeException {
        private static final long serialVersionUID = 1;

        Unusable(String why) {
            super(why);
        }
    }

    int whole(String field);

    double number(String field);

    String text(String field);

    /** The first elements of an array. */
    Vector vector(String field, int count);

    /** Of a sequence. */
    int length(String field);

    ByteBuffer sequence(String field, int elementBytes);

    /** A sequence of nested messages. */
    List<RosMessage> messages(String field);

    default double stampSeconds() {
        return whole("sec") + whole("nanosec") / 1e9;
    }

    /** By its stamp, unless that is unset or of another clock. */
    default double ageSeconds(double otherwise) {
        double seconds = System.currentTimeMillis() / 1e3 - stampSeconds();
        return seconds > -0.005 && seconds < 2 ? Math.max(0, seconds) : otherwise;
    }

    /** The turn about z of its {@code orientation}; null if that is no unit quaternion. */
    default @Nullable Rotation yaw() {
        Vector turn = vector("orientation", 4);
        return Math.abs(turn.norm() - 1) < 0.05 ? Rotation.toward(Quaternions.rotate(turn, Vector.axis(3, 0))) : null;
    }

    /** Its {@code position} and {@code orientation} on the floor. */
    default Pose pose() {
        Rotation yaw = yaw();
        Vector position = vector("position", 2);
        if (yaw == null || !(position.norm() < Scalars.LARGEST)) {
            throw new Unusable("holds no valid pose");
        }
        return new Pose(position, yaw);
    }
}
