package covey.estimation.fusion;

import covey.estimation.EstimatorAdapter;
import covey.estimation.LandmarkMap;
import covey.estimation.Trail;
import covey.fleet.Briefing;
import java.util.random.RandomGenerator;

/**
 * Fusion for robots that move, as release 0.2.0 offered it.
 *
 * @deprecated only {@code covey.control} is offered for new work
 */
@Deprecated
public final class PairwiseFilter extends EstimatorAdapter {
    public PairwiseFilter(Briefing briefing, Trail trail, LandmarkMap landmarks, RandomGenerator random) {
        super(new PairwiseKalmanFilter(briefing.config(), trail, random), landmarks);
    }
}
