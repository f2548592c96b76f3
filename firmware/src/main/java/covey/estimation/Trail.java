package covey.estimation;

import covey.device.Motion;
import covey.geometry.Pose;

/**
 * The last two seconds of dead reckoning, under the name that releases 0.1.0 and 0.2.0 gave it.
 *
 * @deprecated only {@code covey.control} is offered for new work
 */
@Deprecated
@SuppressWarnings("RedundantOverride")
public final class Trail extends OdometryBuffer {
    public Trail(int dimension) {
        super(dimension);
    }

    // Declared here again, because the class that they come from is no part of the released API.
    @Override
    public Pose at(double seconds) {
        return super.at(seconds);
    }

    @Override
    public void extend(double seconds, Motion motion) {
        super.extend(seconds, motion);
    }

    @Override
    public Pose latest() {
        return super.latest();
    }

    @Override
    public Pose rewind(Pose estimate, Pose reckoned) {
        return super.rewind(estimate, reckoned);
    }
}
