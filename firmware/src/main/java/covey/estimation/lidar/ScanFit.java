package covey.estimation.lidar;

import covey.estimation.StampedScan;
import covey.estimation.integrity.Thresholds;
import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.room.Walls;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * How well the walls explain a scan from one pose, by a beam model (Thrun et al., Probabilistic Robotics, section 6.3). A beam that ends
 * short of a wall has met a person or furniture, which is common. One that passes through a wall speaks against the pose or the map.
 *
 * @param onWalls the share of the points that lie on a wall
 * @param throughWalls the share that lie behind one
 * @param atEdge the share that end where the mapped floor does, though the map has no wall there
 * @param cost in units of χ²
 */
public record ScanFit(int points, double onWalls, double throughWalls, double atEdge, double cost) {
    /** A person or a chair takes several points at once, so this many count as one piece of evidence. */
    private static final double POINTS_TOGETHER = 2;
    /** An echo that is this near to a wall is taken to be from it. */
    static final double ON_WALL_METRES = 0.1;

    /** The logarithm of how much less likely each kind of beam is than one that ends on a wall. */
    private static final double SHORT_COST = 2.5;

    private static final double THROUGH_COST = 5;
    private static final double SILENT_COST = 1.5;
    /** A wall is expected to answer within this share of the scan's farthest echo. */
    private static final double SURE_REACH_SHARE = 0.95;
    /** How much of a fit's cost differs from scan to scan. */
    private static final double MISFIT_SHARE = 0.2;
    /** Beams that pass through walls from the best pose show that the map is old. From the true pose, a wall that has gone may look this many times larger. */
    private static final double OLD_MAP_FACTOR = 3;

    /** Where the map has no walls, nothing has refined the pose, so echoes are this far out. */
    private static final double EDGE_METRES = 0.3;

    /** Fewer points than this fit anywhere. */
    private static final int FEWEST_POINTS = 12;

    static ScanFit of(ScanShape scan, Pose pose, Walls walls) {
        Vector lidar = pose.toOuter(scan.lidar());
        double nearMetres = Math.max(ON_WALL_METRES, 1.5 * walls.cellMetres()) + 1e-9;
        int on = 0;
        int through = 0;
        int atEdge = 0;
        double farthestMetres = 0;
        for (Vector own : scan.points()) {
            Vector point = pose.toOuter(own);
            Vector way = point.minus(lidar).unit();
            double metres = point.distanceTo(lidar);
            boolean near = walls.metresTo(point.x(), point.y()) <= nearMetres;
            double wallMetres = walls.rayMetres(lidar, way, metres);
            // A beam that grazes the wall on which it ends stays beside that wall.
            Vector between = lidar.plusScaled((wallMetres + metres) / 2, way);
            if (wallMetres < metres
                    && (!near || walls.metresTo(between.x(), between.y()) > nearMetres)
                    && !clipsACorner(lidar, way, metres, walls)) {
                through++;
            } else if (near) {
                on++;
            } else if (!walls.isUnknown(lidar) && isAtEdge(point, way, walls)) {
                atEdge++;
            }
            farthestMetres = Math.max(farthestMetres, metres);
        }
        double silent = 0;
        double reachMetres = SURE_REACH_SHARE * farthestMetres;
        for (Vector way : scan.openWays()) {
            double metres = walls.rayMetres(lidar, pose.heading().rotate(way), reachMetres);
            silent += metres < reachMetres ? scan.openWayPoints() * metres / reachMetres : 0;
        }
        int points = scan.points().size();
        double share = 1.0 / Math.max(1, points);
        return new ScanFit(
                points,
                share * on,
                share * through,
                share * atEdge,
                2
                        * (SHORT_COST * (points - on - through) + THROUGH_COST * through + SILENT_COST * silent)
                        / POINTS_TOGETHER);
    }

    private static boolean isAtEdge(Vector point, Vector way, Walls walls) {
        return walls.metresTo(point.x(), point.y()) > EDGE_METRES
                && Stream.of(way, way.left(), way.left().times(-1))
                        .anyMatch(side -> walls.isUnknown(point.plusScaled(EDGE_METRES, side)));
    }

    /** A beam that would be free a cell to one side may have just missed the corner. */
    private static boolean clipsACorner(Vector lidar, Vector way, double metres, Walls walls) {
        return DoubleStream.of(-1, 1)
                .anyMatch(side -> walls.rayMetres(
                                        lidar.plusScaled(side * walls.cellMetres(), way.left()),
                                        way,
                                        metres - 2 * ON_WALL_METRES)
                                == metres - 2 * ON_WALL_METRES
                        && walls.rayMetres(lidar, way, metres) < metres - 2 * ON_WALL_METRES);
    }

    /** The share of all of a scan's echoes that lie within 0.1 m of a wall, given where the dead-reckoned frame lies in the fleet's. */
    public static double shareOnWalls(StampedScan scan, Pose frame, Walls walls) {
        return scan.echoes().stream()
                        .map(echo -> frame.toOuter(echo.place()))
                        .filter(point -> walls.metresTo(point.x(), point.y()) <= ON_WALL_METRES + 1e-9)
                        .count()
                / (double) scan.echoes().size();
    }

    boolean isEmpty() {
        return points < FEWEST_POINTS;
    }

    /** Whether a robot that was already near this pose may go by it. A crowd may hide most of the walls. */
    boolean isUsable() {
        return !isEmpty() && onWalls >= 0.25 && onWalls > 2 * throughWalls;
    }

    /** Whether it is good enough to put a lost robot here. In a real room, open doors and moved chairs spoil a fifth of the points. */
    boolean isConvincing() {
        return !isEmpty() && onWalls >= 0.7;
    }

    /** Whether the scan mostly shows walls that the map lacks, so that it can neither prove the pose nor rule it out. */
    boolean isPartlyUnmapped() {
        return !isEmpty() && atEdge > onWalls && onWalls + atEdge >= 0.5;
    }

    /** The cost that rules another pose out. The worse the map fits even here, the less a difference shows. */
    double decisiveCost() {
        return (1 + MISFIT_SHARE) * cost + Thresholds.DECISIVE;
    }

    /** The cost that rules out even a pose for which something else speaks, allowing for a map that is out of date. */
    double overrulingCost() {
        return decisiveCost() + OLD_MAP_FACTOR * 2 * THROUGH_COST * throughWalls * points / POINTS_TOGETHER;
    }

    /** Whether the robot should give up a prediction that fits like the other. Furniture before a wall also fits better from elsewhere, so that takes evidence against the prediction. */
    boolean overrules(ScanFit held) {
        return isConvincing()
                && !held.isPartlyUnmapped()
                && held.contradictsPose()
                && held.cost > overrulingCost() + Thresholds.DECISIVE;
    }

    /** Whether it is worse than furniture and people alone would make it. */
    boolean contradictsPose() {
        return throughWalls > 0.02 || onWalls + atEdge < 0.5;
    }
}
