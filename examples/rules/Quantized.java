import covey.control.*;
import covey.geometry.Vector;
import java.util.Arrays;

/**
 * Quantized gossip: Carli, Fagnani, Frasca and Zampieri, "Gossip consensus algorithms via quantized communication",
 * Automatica 46(1), 2010. Only rounded states are sent. The average is kept, and every state ends within one quantum of it.
 */
public class Quantized implements GossipRule {
    public Vector message(Send now) {
        return rounded(now.own(), now.parameter("quantum"));
    }

    public Vector update(Exchange now) {
        Vector sent = rounded(now.own(), now.parameter("quantum"));
        return now.own().plus(now.theirs().minus(sent).times(0.5));
    }

    private static Vector rounded(Vector state, double quantum) {
        return Vector.of(Arrays.stream(state.toArray())
                .map(value -> quantum * Math.rint(value / quantum))
                .toArray());
    }
}
