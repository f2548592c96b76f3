package covey.motion.guard;

/** Where the robot's centre may be. */
public interface Floor {
    /** The robot may only turn on its spot. */
    Floor NONE = (x, y) -> false;

    boolean allows(double x, double y);

    default Floor and(Floor other) {
        return (x, y) -> allows(x, y) && other.allows(x, y);
    }
}
