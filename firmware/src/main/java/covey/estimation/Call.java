package covey.estimation;

import covey.fleet.Link;
import org.jspecify.annotations.Nullable;

/**
 * An exchange that this robot is about to start: the partner, and the request's number.
 *
 * @param glimpse the latest sighting of the partner; absent where states are abstract
 * @param transitSeconds how long a request is expected to take to arrive
 * @deprecated only {@code covey.control} is offered for new work
 */
@Deprecated
public record Call(
        Link link, String boot, long seq, @Nullable Glimpse glimpse, double nowSeconds, double transitSeconds) {
    /** The sighting's age when the request arrives. */
    public double ageSeconds() {
        return initiation().ageSeconds();
    }

    PoseEstimator.Initiation initiation() {
        return new PoseEstimator.Initiation(
                link, boot, seq, glimpse == null ? null : glimpse.stamped(), nowSeconds, transitSeconds);
    }
}
