package covey.device;

import org.jspecify.annotations.Nullable;

/** A planar lidar. */
public interface Lidar {
    /** Null when there is no new scan. */
    @Nullable
    LaserScan read(double nowSeconds);
}
