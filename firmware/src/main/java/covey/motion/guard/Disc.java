package covey.motion.guard;

import covey.geometry.Vector;

/**
 * Something round to keep off: a post, or a robot that is seen.
 *
 * @param hullsMetres its radius and this robot's
 * @param fixed whether it will not get out of the way
 */
record Disc(String id, Vector centre, double hullsMetres, double marginMetres, boolean fixed) {
    double gapMetres(double x, double y) {
        double offX = x - centre.x();
        double offY = y - centre.y();
        return Math.sqrt(offX * offX + offY * offY) - hullsMetres - marginMetres;
    }
}
