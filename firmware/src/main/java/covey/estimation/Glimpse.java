package covey.estimation;

import covey.annotation.Internal;
import covey.geometry.Pose;
import covey.geometry.Sighting;

/**
 * A timestamped sighting, with the odometry pose at which it was taken.
 *
 * @deprecated only {@code covey.control} is offered for new work
 */
@Deprecated
public record Glimpse(Sighting sighting, double takenSeconds, Pose reckoned) {
    @Internal
    public StampedSighting stamped() {
        return new StampedSighting(sighting, takenSeconds, reckoned);
    }

    public String target() {
        return sighting.target();
    }
}
