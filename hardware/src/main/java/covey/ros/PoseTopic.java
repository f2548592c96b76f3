package covey.ros;

import covey.device.SelfDiagnosing;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A topic of poses, of whichever type its publisher turns out to have. */
public final class PoseTopic implements SelfDiagnosing {
    private final RosNode node;
    private final String topic;
    private final Consumer<RosMessage> handler;
    private @Nullable Subscription subscription;

    public PoseTopic(RosNode node, String topic, Consumer<RosMessage> handler) {
        this.node = node;
        this.topic = topic;
        this.handler = handler;
    }

    /** Subscribes, once a publisher has been discovered. */
    public synchronized void connect() {
        if (subscription == null) {
            List<String> types = node.types(topic, true);
            subscription = RosType.POSES.stream()
                    .filter(type -> types.contains(type.name()))
                    .findFirst()
                    .map(type -> node.subscribe(topic, type, handler))
                    .orElse(null);
        }
    }

    @Override
    public synchronized @Nullable String trouble() {
        if (subscription != null) {
            return subscription.trouble();
        }
        List<String> types = node.types(topic, true);
        return types.isEmpty()
                ? "nothing publishes " + topic + node.hint(topic, true)
                : topic + " is a " + types.get(0) + ", not a PoseStamped, PoseWithCovarianceStamped or Odometry";
    }
}
