package covey.motion.guard;

import covey.annotation.Internal;

/** Where the robot's centre may be. */
@Internal
public interface Floor {
    boolean allows(double x, double y);

    default Floor and(Floor other) {
        return (x, y) -> allows(x, y) && other.allows(x, y);
    }
}
