package covey.message;

import org.jspecify.annotations.Nullable;

/**
 * The first half of an exchange. It carries the part for the sender's estimator.
 *
 * @param boot names this life of the sender
 * @param seq rises with each request of that life
 */
public record Request(
        String from,
        String to,
        String boot,
        long seq,
        Gossip.@Nullable Question gossip,
        Fusion.@Nullable Question fusion,
        @Nullable Belief belief)
        implements Message {
    @Override
    public String topic() {
        return "robot/" + from + "/request/" + to;
    }
}
