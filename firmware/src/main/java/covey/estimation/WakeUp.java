package covey.estimation;

import covey.fleet.Link;
import covey.message.Request;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * One tick of a robot's Poisson clock, at which it may begin exchanges.
 *
 * @param numbers gives each exchange its own number
 * @param transitSeconds how long a request takes to arrive
 * @param links those in force; null to gossip with whoever is in sight
 */
public record WakeUp(
        String robot,
        String boot,
        LongSupplier numbers,
        RandomGenerator random,
        double nowSeconds,
        double transitSeconds,
        @Nullable List<Link> links) {
    /** The sighting is absent where states are abstract. */
    public Initiation begin(Link link, @Nullable StampedSighting sighting) {
        return new Initiation(
                link,
                request(link.to()),
                sighting,
                sighting == null ? 0 : nowSeconds - sighting.takenSeconds() + transitSeconds);
    }

    /** A request with no part yet. */
    public Request request(String partner) {
        return Request.empty(robot, partner, boot, numbers.getAsLong());
    }
}
