package covey.geometry;

import org.jspecify.annotations.Nullable;

/**
 * One robot's view of another, or of a landmark.
 *
 * @param direction a unit vector in the observer's own frame; the zero vector for a sensor of range alone
 * @param rangeMetres centre to centre; absent for a bearing-only sensor
 * @param ageSeconds how long ago the sensor took it
 */
public record Sighting(
        String target, Vector direction, @Nullable Double rangeMetres, double ageSeconds) {
    /** Of a range alone, in a space of this dimension. */
    public static Sighting ofRange(String target, int dimension, double rangeMetres, double ageSeconds) {
        return new Sighting(target, Vector.zero(dimension), rangeMetres, ageSeconds);
    }

    public boolean hasBearing() {
        return direction.dot(direction) != 0;
    }

    /** The target's place in the observer's frame, if both the range and the bearing are known. */
    public @Nullable Vector offset() {
        return rangeMetres == null || !hasBearing() ? null : direction.times(rangeMetres);
    }

    public Sighting olderBy(double seconds) {
        return new Sighting(target, direction, rangeMetres, ageSeconds + seconds);
    }
}
