package covey.ros;

import covey.device.SelfDiagnosing;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Says why a topic brings nothing. */
public final class Subscription implements SelfDiagnosing {
    /** Every driver of a sensor that a robot steers by publishes more often. */
    private static final long SILENT_NANOS = 1_000_000_000;

    /** A handler's refusal of a message. Its text reads on from the topic's name. */
    static final class Unusable extends RuntimeException {
        private static final long serialVersionUID = 1;

        Unusable(String why) {
            super(why);
        }
    }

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

    void deliver(RosMessage message, Consumer<RosMessage> handler) {
        try {
            handler.accept(message);
            refusal = null;
            heardNanos = System.nanoTime();
        } catch (Unusable e) {
            refusal = e.getMessage();
        }
    }

    @Override
    public @Nullable String trouble() {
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
