package covey.estimation;

import covey.fleet.Link;
import covey.message.Request;
import org.jspecify.annotations.Nullable;

/**
 * An exchange that this robot is about to begin.
 *
 * @param request it has no part yet
 * @param ageSeconds the sighting's age when the request arrives
 */
public record Initiation(
        Link link, Request request, @Nullable StampedSighting sighting, double ageSeconds) {}
