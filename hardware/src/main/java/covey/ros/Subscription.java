package covey.ros;

import covey.device.SelfDiagnosing;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Passes on the messages of a topic that has one publisher, and says why a topic brings nothing. */
public final class Subscription implements SelfDiagnosing {
    /** Every driver of a sensor that a robot steers by publishes more often. */
    private static final long SILENT_NANOS = 1_000_000_000;

    private final PublisherTurns publishers = new PublisherTurns();
    private final RosNode node;
    private final String topic;
    private final RosType type;
    private volatile long heardNanos = System.nanoTime() - SILENT_NANOS;
    private volatile @Nullable String refusal;

    Subscription(RosNode node, String topic, RosType type) {
        this.node = node;
        this.topic = topic;
        this.type = type;
    }

    void deliver(RosMessage message, long publisher, Consumer<RosMessage> handler) {
        if (publishers.areSeveral(publisher, System.nanoTime())) {
            return;
        }
        try {
            handler.accept(message);
            refusal = null;
            heardNanos = System.nanoTime();
        } catch (RosMessage.Unusable e) {
            refusal = e.getMessage();
        }
    }

    boolean isContested() {
        return publishers.wereSeveral(System.nanoTime());
    }

    @Override
    public @Nullable String trouble() {
        if (isContested()) {
            return "several drivers publish " + topic + ": give each robot a namespace or a domain of its own";
        }
        if (System.nanoTime() - heardNanos < SILENT_NANOS) {
            return null;
        }
        List<String> types = node.types(topic, true);
        if (types.isEmpty()) {
            return "nothing publishes " + topic + node.hint(topic, true);
        }
        return topic
                + (types.contains(type.name())
                        ? " " + Objects.requireNonNullElse(refusal, "is silent")
                        : " is a " + types.get(0) + ", not a " + type.name());
    }
}
