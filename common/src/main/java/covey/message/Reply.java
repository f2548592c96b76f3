package covey.message;

import org.jspecify.annotations.Nullable;

/** The second half of an exchange, naming the request by {@code toBoot} and {@code seq}. */
public record Reply(
        String from,
        String to,
        String boot,
        String toBoot,
        long seq,
        Gossip.@Nullable Answer gossip,
        Fusion.@Nullable Answer fusion,
        @Nullable Belief belief)
        implements Message {
    @Override
    public String topic() {
        return "robot/" + from + "/reply/" + to;
    }
}
