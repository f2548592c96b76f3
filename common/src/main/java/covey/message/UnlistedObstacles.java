package covey.message;

import covey.geometry.Vector;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The places where robots have run into something that is not in the fleet file. Lists are merged, so that any robot can
 * pass them on, in any order.
 *
 * @param since the operator's latest order to forget them; absent if there has been none
 */
public record UnlistedObstacles(@Nullable Stamp since, List<Spot> spots) {
    public static final UnlistedObstacles NONE = new UnlistedObstacles(null, List.of());

    /** Past this many, the oldest are forgotten. */
    public static final int MOST_SPOTS = 48;

    /** A disc, in metres in the fleet's frame, and the robot that found it. */
    public record Spot(Vector at, double radius, String by) {}

    /** With the other's spots too. A list from before the latest order to forget counts for nothing. */
    public UnlistedObstacles merged(UnlistedObstacles other) {
        if (!Objects.equals(since, other.since)) {
            return other.since != null && other.since.isAfter(since)
                    ? new UnlistedObstacles(other.since, List.of()).merged(other)
                    : this;
        }
        List<Spot> all = Stream.concat(
                        spots.stream(),
                        other.spots.stream()
                                .filter(spot -> spot.at.dimension() == 2 && spot.radius > 0 && spot.radius <= 1))
                .distinct()
                .toList();
        return new UnlistedObstacles(since, all.subList(Math.max(0, all.size() - MOST_SPOTS), all.size()));
    }

    public UnlistedObstacles with(Spot spot) {
        return merged(new UnlistedObstacles(since, List.of(spot)));
    }

    /** For a message, which says nothing where there is nothing to say. */
    public @Nullable UnlistedObstacles unlessEmpty() {
        return equals(NONE) ? null : this;
    }
}
