package covey.message;

import covey.geometry.Vector;
import org.jspecify.annotations.Nullable;

/**
 * Where the fleet has found a landmark that has no {@code at}, or does not stand there.
 *
 * @param weight the inverse variance of the sightings that went into it, in 1/m²
 * @param samples of its error, as columns
 * @param revision how often it has been found out of place, if ever. A later revision replaces an earlier one, and with the weight 0 it has yet to be surveyed
 */
public record Surveyed(
        String landmark,
        Vector position,
        double weight,
        PackedMatrix samples,
        @Nullable Integer revision) {}
