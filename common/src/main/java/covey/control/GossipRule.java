package covey.control;

import covey.geometry.Vector;
import org.jspecify.annotations.Nullable;

/** A gossip law, in place of the paper's. Each robot has an instance of its own, which is made anew at each start. */
public interface GossipRule {
    /** This robot's new estimate. It is asked for at each end that gets a message. */
    Vector update(Exchange now);

    /** Which of the candidates to exchange with at this wake-up. Null sends nothing. */
    default @Nullable String partner(Wake now) {
        return now.drawn();
    }

    /** What the other end gets as {@link Exchange#theirs}: up to 64 numbers. It is asked for at each end that sends, before its update. */
    default Vector message(Send now) {
        return now.own();
    }
}
