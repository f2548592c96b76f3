package covey.device;

import covey.geometry.Vector;
import org.jspecify.annotations.Nullable;

/** What tells a beacon where it is. */
public interface PositionFix {
    /** In the fleet's frame; null when there is nothing new. */
    @Nullable
    Vector read(double nowSeconds);
}
