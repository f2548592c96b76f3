package covey.estimation;

import covey.geometry.Vector;
import covey.message.Gossip;
import java.util.Map;

/**
 * The running totals that keep a fleet's sum exact over a radio. The responder adds each correction to its link's
 * total; the initiator applies whatever the total has grown by, so a lost reply is made good by the next.
 */
final class Ledger {
    private final Map<Life, Vector> granted = new Recent<>();
    private final Map<String, Gossip.Settled> settled = new Recent<>();
    private final Gossip.Settled nothing;

    Ledger(double step, int dimension) {
        nothing = new Gossip.Settled(step, null, Vector.zero(dimension));
    }

    /** As initiator: what to tell the peer. */
    Gossip.Settled settledWith(String peer) {
        return settled.getOrDefault(peer, nothing);
    }

    /** As initiator: the corrections not yet applied. A total from another life counts from zero. */
    Vector settle(Life responder, Vector total) {
        Vector due = total.minus(applied(settledWith(responder.robot()), responder.boot()));
        settled.put(responder.robot(), new Gossip.Settled(nothing.step(), responder.boot(), total));
        return due;
    }

    /** As responder: how far the initiator has still to move for this link's earlier corrections. */
    Vector owedBy(Life initiator, Gossip.Settled claim, String ownBoot) {
        return granted.getOrDefault(initiator, nothing.total())
                .minus(applied(claim, ownBoot))
                .times(-claim.step());
    }

    /** As responder: the new total. */
    Vector grant(Life initiator, Vector correction) {
        Vector total = granted.getOrDefault(initiator, nothing.total()).plus(correction);
        granted.put(initiator, total);
        return total;
    }

    private Vector applied(Gossip.Settled claim, String responderBoot) {
        return responderBoot.equals(claim.boot()) ? claim.total() : nothing.total();
    }
}
