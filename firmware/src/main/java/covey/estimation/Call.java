package covey.estimation;

import covey.fleet.Link;
import org.jspecify.annotations.Nullable;

/**
 * A wake-up's choice of partner.
 *
 * @param glimpse the latest sighting of the partner; absent where states are abstract
 * @param transitSeconds how long a request is expected to take to arrive
 */
public record Call(
        Link link, String boot, long seq, @Nullable Glimpse glimpse, double nowSeconds, double transitSeconds) {
    /** The sighting's age when the request arrives. */
    double ageSeconds() {
        return glimpse == null ? 0 : nowSeconds - glimpse.takenSeconds() + transitSeconds;
    }
}
