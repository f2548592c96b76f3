package covey.measurement;

import covey.fleet.Sensing;
import covey.geometry.Pose;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a sensor measured, with its noise, in any dimension. */
public sealed interface Measurement permits BearingRange, Bearing, Range, Position, Heading {
    /** Its independent scalars, about this pose of the observer and this place of the target. */
    List<Row> linearize(Pose observer, Vector target);

    /** The kind that the sighting is, with the sensor's noise. */
    static Measurement of(Sighting sighting, Sensing.Sight sight) {
        Double metres = sighting.rangeMetres();
        return of(
                sighting.hasBearing() ? new Bearing(sighting.direction(), sight.bearingNoiseRadians()) : null,
                metres == null ? null : new Range(metres, sight.rangeNoiseMetres(), sight.rangeNoiseShare()));
    }

    /** Whichever of the two there are. */
    static Measurement of(@Nullable Bearing bearing, @Nullable Range range) {
        if (bearing != null) {
            return range == null ? bearing : new BearingRange(bearing, range);
        }
        if (range == null) {
            throw new IllegalArgumentException("a sighting needs a bearing or a range");
        }
        return range;
    }
}
