package covey.message;

import java.util.List;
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
        @Nullable Belief belief,
        Locating.@Nullable Answer locating,
        @Nullable List<Surveyed> surveyed,
        @Nullable Sharing sharing)
        implements Message {
    public Reply with(Gossip.Answer part) {
        return new Reply(from, to, boot, toBoot, seq, part, fusion, belief, locating, surveyed, sharing);
    }

    public Reply with(Fusion.Answer part) {
        return new Reply(from, to, boot, toBoot, seq, gossip, part, belief, locating, surveyed, sharing);
    }

    public Reply with(Belief part) {
        return new Reply(from, to, boot, toBoot, seq, gossip, fusion, part, locating, surveyed, sharing);
    }

    public Reply with(Locating.Answer part) {
        return new Reply(from, to, boot, toBoot, seq, gossip, fusion, belief, part, surveyed, sharing);
    }

    public Reply withSurveyed(@Nullable List<Surveyed> part) {
        return new Reply(from, to, boot, toBoot, seq, gossip, fusion, belief, locating, part, sharing);
    }

    public Reply with(Sharing part) {
        return new Reply(from, to, boot, toBoot, seq, gossip, fusion, belief, locating, surveyed, part);
    }

    @Override
    public String topic() {
        return "robot/" + from + "/reply/" + to;
    }
}
