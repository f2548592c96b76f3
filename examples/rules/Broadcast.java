import covey.control.*;
import covey.geometry.Vector;

/**
 * Broadcast gossip: Aysal, Yildiz, Sarwate and Scaglione, "Broadcast gossip algorithms for consensus", IEEE Transactions on
 * Signal Processing 57(7), 2009. Every run agrees, on a value that is the average only in expectation.
 */
public class Broadcast implements GossipRule {
    public Vector update(Exchange now) {
        double kept = now.parameter("kept");
        return now.own().times(kept).plus(now.theirs().times(1 - kept));
    }
}
