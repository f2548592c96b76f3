package covey.estimation;

import covey.geometry.Pose;

/** The last seconds of dead reckoning, for those who only read it. */
public interface Odometry {
    /** The dead-reckoned pose now. It drifts, but never jumps. */
    Pose latest();

    /** The dead-reckoned pose at a recent time. */
    Pose at(double timeSeconds);

    /** Where a robot that is now at the estimate was, when dead reckoning read as given. */
    default Pose rewind(Pose estimate, Pose reckoned) {
        return reckoned.equals(latest()) ? estimate : estimate.then(reckoned.relativeTo(latest()));
    }
}
