package covey.ros;

import covey.geometry.Scalars;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A base's {@code cmd_vel}, of the type that the file names or else of the type that the base subscribes to. */
final class VelocityTopic {
    private final RosNode node;
    private final String topic;
    private @Nullable RosType type;
    private RosNode.@Nullable Publisher publisher;

    VelocityTopic(RosNode node, String topic, @Nullable Boolean stamped) {
        this.node = node;
        this.topic = topic;
        type = stamped == null ? null : stamped ? RosType.TWIST_STAMPED : RosType.TWIST;
    }

    /** Null once the base listens. */
    synchronized @Nullable String trouble() {
        if (publisher != null && publisher.isHeard()) {
            return null;
        }
        List<String> types = node.types(topic, false);
        if (type == null) {
            type = Stream.of(RosType.TWIST_STAMPED, RosType.TWIST)
                    .filter(kind -> types.contains(kind.name()))
                    .findFirst()
                    .orElse(null);
        }
        if (type != null && publisher == null) {
            publisher = node.advertise(topic, type);
        }
        if (types.isEmpty()) {
            return "nothing subscribes to " + topic + node.hint(topic, false);
        }
        if (type != null && types.contains(type.name())) {
            return "the subscriber of " + topic + " has not connected";
        }
        return topic + " takes a " + types.get(0) + ", not a "
                + (type == null
                        ? "Twist or TwistStamped"
                        : type.name() + ": check ros2.stamped, and restart the firmware");
    }

    /** In m/s and rad/s. */
    synchronized void send(double speed, double turnRate) {
        if (publisher != null && type != null) {
            DdsSample message = DdsSample.blank(type)
                    .with("linear", inHundredths(speed))
                    .with("angular", 0, 0, inHundredths(turnRate));
            publisher.publish(type.equals(RosType.TWIST) ? message : message.stamped("base_link"));
        }
    }

    /** A TurtleBot3's driver cuts a command down to whole hundredths. The little more keeps 0.29 from being cut to 0.28. */
    static double inHundredths(double value) {
        double rounded = Scalars.rounded(value, 2);
        return rounded + 1e-9 * Math.signum(rounded);
    }
}
