package covey.estimation;

import static java.util.Objects.requireNonNullElse;

import covey.device.Motion;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one step's readings come to.
 *
 * @param seconds how long the motion took
 * @param handled whether the robot feels itself being lifted or turned by hand
 * @param retimedSeconds how much older the earlier frames have just turned out to be
 */
public record Measurements(
        @Nullable Motion motion,
        double seconds,
        @Nullable Rotation compass,
        @Nullable Vector fix,
        @Nullable List<StampedSighting> frame,
        @Nullable StampedScan scan,
        boolean handled,
        double retimedSeconds) {
    /** Empty where there is no frame. */
    public List<StampedSighting> sightings() {
        return requireNonNullElse(frame, List.of());
    }
}
