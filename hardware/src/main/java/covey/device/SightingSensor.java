package covey.device;

import covey.geometry.Sighting;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A camera or a radio that sees neighbours and landmarks. */
public interface SightingSensor {
    /** Empty for a frame with no one in it; null when there is no new frame. */
    @Nullable
    List<Sighting> read(double nowSeconds);
}
