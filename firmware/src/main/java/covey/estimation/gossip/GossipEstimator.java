package covey.estimation.gossip;

import covey.estimation.EstimatorAdapter;
import covey.estimation.LandmarkMap;
import covey.estimation.Trail;
import covey.fleet.Briefing;

/**
 * The paper's estimator, as release 0.2.0 offered it.
 *
 * @deprecated only {@code covey.control} is offered for new work
 */
@Deprecated
public final class GossipEstimator extends EstimatorAdapter {
    public GossipEstimator(Briefing briefing, Trail trail, LandmarkMap landmarks) {
        super(new RandomizedGossip(briefing.config(), trail), landmarks);
    }
}
