package covey.geometry;

import org.jspecify.annotations.Nullable;

/**
 * One robot's view of another, or of a landmark.
 *
 * @param direction a unit vector in the observer's own frame
 * @param rangeMetres centre to centre; absent for a bearing-only sensor
 * @param ageSeconds how long ago the sensor took it
 */
public record Sighting(
        String target, Vector direction, @Nullable Double rangeMetres, double ageSeconds) {
    /** The target's place in the observer's frame, if the range is known. */
    public @Nullable Vector offset() {
        return rangeMetres == null ? null : direction.times(rangeMetres);
    }

    public Sighting olderBy(double seconds) {
        return new Sighting(target, direction, rangeMetres, ageSeconds + seconds);
    }
}
