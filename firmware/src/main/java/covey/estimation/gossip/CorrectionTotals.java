package covey.estimation.gossip;

import covey.estimation.RecentMap;
import covey.estimation.RobotBoot;
import covey.geometry.Vector;
import covey.message.Gossip;
import java.util.Map;

/**
 * The running totals that keep a fleet's sum exact over a radio. The responder adds each correction to its link's
 * total; the initiator applies whatever the total has grown by, so a lost reply is made good by the next.
 */
final class CorrectionTotals {
    private final Map<RobotBoot, Vector> asResponder = new RecentMap<>();
    private final Map<String, Gossip.Settled> asInitiator = new RecentMap<>();
    private Gossip.Settled zero;

    CorrectionTotals(double step, int dimension) {
        zero = new Gossip.Settled(step, null, Vector.zero(dimension));
    }

    void setStep(double step) {
        zero = new Gossip.Settled(step, null, zero.total());
        asInitiator.replaceAll((peer, settled) -> new Gossip.Settled(step, settled.boot(), settled.total()));
    }

    /** As initiator: what to tell the peer. */
    Gossip.Settled settledWith(String peer) {
        return asInitiator.getOrDefault(peer, zero);
    }

    /** As initiator: the corrections not yet applied. A total from another life counts from zero. */
    Vector settle(RobotBoot responder, Vector total) {
        Vector due = total.minus(applied(settledWith(responder.robot()), responder.boot()));
        asInitiator.put(responder.robot(), new Gossip.Settled(zero.step(), responder.boot(), total));
        return due;
    }

    /** As responder: how far the initiator has still to move for this link's earlier corrections. */
    Vector owedBy(RobotBoot initiator, Gossip.Settled claim, String ownBoot) {
        return asResponder
                .getOrDefault(initiator, zero.total())
                .minus(applied(claim, ownBoot))
                .times(-claim.step());
    }

    /** As responder: the new total. */
    Vector grant(RobotBoot initiator, Vector correction) {
        Vector total = asResponder.getOrDefault(initiator, zero.total()).plus(correction);
        asResponder.put(initiator, total);
        return total;
    }

    private Vector applied(Gossip.Settled claim, String responderBoot) {
        return responderBoot.equals(claim.boot()) ? claim.total() : zero.total();
    }
}
