package covey.message;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The first half of an exchange. It has a part for the gossip law, for navigation, or for both.
 *
 * @param boot names this life of the sender
 * @param seq rises with each request of that life
 * @param surveyed the weight of each landmark that the sender has surveyed; sent now and then, to ask for better
 * @param sharing in a fleet with a controller of its own. A request with nothing else has the {@code seq} 0
 */
public record Request(
        String from,
        String to,
        String boot,
        long seq,
        Gossip.@Nullable Question gossip,
        Fusion.@Nullable Question fusion,
        @Nullable Belief belief,
        Locating.@Nullable Question locating,
        @Nullable Map<String, Double> surveyed,
        @Nullable Sharing sharing)
        implements Message {
    /** With no part yet. */
    public static Request empty(String from, String to, String boot, long seq) {
        return new Request(from, to, boot, seq, null, null, null, null, null, null);
    }

    public Request with(Gossip.Question part) {
        return new Request(from, to, boot, seq, part, fusion, belief, locating, surveyed, sharing);
    }

    public Request with(Fusion.Question part) {
        return new Request(from, to, boot, seq, gossip, part, belief, locating, surveyed, sharing);
    }

    public Request with(Belief part) {
        return new Request(from, to, boot, seq, gossip, fusion, part, locating, surveyed, sharing);
    }

    public Request with(Locating.Question part) {
        return new Request(from, to, boot, seq, gossip, fusion, belief, part, surveyed, sharing);
    }

    public Request withSurveyed(@Nullable Map<String, Double> part) {
        return new Request(from, to, boot, seq, gossip, fusion, belief, locating, part, sharing);
    }

    public Request with(Sharing part) {
        return new Request(from, to, boot, seq, gossip, fusion, belief, locating, surveyed, part);
    }

    /** The reply to this from a robot in that life, with no part yet. */
    public Reply emptyReply(String ownBoot) {
        return new Reply(to, from, ownBoot, boot, seq, null, null, null, null, null, null);
    }

    @Override
    public String topic() {
        return "robot/" + from + "/request/" + to;
    }

    /** False if it holds only a message of the law that has no answer. */
    public boolean expectsReply() {
        return gossip == null || gossip.oneWay() == null || fusion != null || locating != null;
    }
}
