package covey.motion.guard;

/**
 * How far a robot's centre keeps from the room. A wall counts only the error towards it, since a long drive's error lies mostly sideways.
 * An obstacle may be met from any side, so it counts the error where that is largest.
 *
 * @param spareMetres how much farther it keeps where it can
 */
record WallMargin(double wallXMetres, double wallYMetres, double obstacleMetres, double spareMetres) {
    static WallMargin of(double radiusMetres, PositionError error) {
        double largestMetres = error.stdMetres();
        return new WallMargin(
                radiusMetres + Margins.toRoom(Math.sqrt(error.toRoom().get(0, 0)), error.checked()),
                radiusMetres + Margins.toRoom(Math.sqrt(error.toRoom().get(1, 1)), error.checked()),
                radiusMetres + Margins.toRoom(largestMetres, error.checked()),
                Margins.toRoom(largestMetres, false) - Margins.toRoom(largestMetres, error.checked()));
    }
}
