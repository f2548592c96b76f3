package covey.motion.guard;

import java.util.function.DoubleBinaryOperator;

/**
 * How far a robot's centre keeps from the room. Only the error towards a thing brings the robot nearer to it, and a long drive's error lies mostly sideways.
 *
 * @param widestMetres for a wall that may lie in any direction
 * @param obstacleMetres for an obstacle that lies along a unit vector
 * @param spareMetres how much farther it keeps where it can
 */
record WallMargin(
        double wallXMetres,
        double wallYMetres,
        double widestMetres,
        DoubleBinaryOperator obstacleMetres,
        double spareMetres) {
    static WallMargin of(double radiusMetres, PositionError error) {
        double largestMetres = error.stdMetres();
        double widestMetres = radiusMetres + Margins.toRoom(largestMetres, error.checked());
        return new WallMargin(
                radiusMetres + Margins.toRoom(error.stdMetresAlong(1, 0), error.checked()),
                radiusMetres + Margins.toRoom(error.stdMetresAlong(0, 1), error.checked()),
                widestMetres,
                // A checked frame has cut the widest margin already, so this one is not cut again.
                (x, y) -> Math.min(widestMetres, radiusMetres + Margins.toRoom(error.stdMetresAlong(x, y), false)),
                Margins.toRoom(largestMetres, false) - Margins.toRoom(largestMetres, error.checked()));
    }

    static WallMargin allRound(double metres) {
        return new WallMargin(metres, metres, metres, (x, y) -> metres, 0);
    }
}
