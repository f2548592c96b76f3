package covey.estimation.beliefpropagation;

import covey.estimation.EstimatorAdapter;
import covey.estimation.LandmarkMap;
import covey.fleet.Briefing;

/**
 * Fusion for a network at rest, as release 0.2.0 offered it.
 *
 * @deprecated only {@code covey.control} is offered for new work
 */
@Deprecated
public final class BeliefPropagation extends EstimatorAdapter {
    public BeliefPropagation(Briefing briefing) {
        super(new GaussianBeliefPropagation(briefing.config()), new LandmarkMap(briefing.rules()));
    }
}
