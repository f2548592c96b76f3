package covey.fleet;

import covey.geometry.Pose;

/** What a robot believes at first, and how sure it is. */
public record Prior(Pose pose, double stdMetres, double stdRadians) {
    /** The standard deviation of a position that is no more than a guess. */
    public static final double UNKNOWN_METRES = 100;
}
