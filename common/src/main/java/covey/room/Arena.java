package covey.room;

import static java.util.Objects.requireNonNullElse;

import covey.geometry.Scalars;
import covey.geometry.Vector;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The floor that robots stay on, in metres: a rectangle or, with corners or a map, the rectangle round those.
 *
 * @param corners of a polygon, in order
 */
public record Arena(
        double minX,
        double maxX,
        double minY,
        double maxY,
        @Nullable List<Vector> corners,
        @Nullable OccupancyMap map) {

    private static final int CENTRE_SAMPLES = 40;

    /** A ray moves on by at least this, which is less than any wall is thick. */
    private static final double LEAST_STEP_METRES = 0.005;

    public Arena(double minX, double maxX, double minY, double maxY) {
        this(minX, maxX, minY, maxY, null, null);
    }

    /** The rectangle round a polygon's or a map's corners. */
    public static Arena round(List<Vector> points, @Nullable List<Vector> corners, @Nullable OccupancyMap map) {
        DoubleSummaryStatistics x = points.stream().mapToDouble(Vector::x).summaryStatistics();
        DoubleSummaryStatistics y = points.stream().mapToDouble(Vector::y).summaryStatistics();
        return new Arena(x.getMin(), x.getMax(), y.getMin(), y.getMax(), corners, map);
    }

    /** Whether it is a room, whose walls hide things and must be gone round. A rectangle may be no more than tape. */
    public boolean hasWalls() {
        return corners != null || map != null;
    }

    /** What a lidar sees of it. Null for a rectangle. */
    public @Nullable Walls walls() {
        return map != null ? map.walls() : corners != null ? WallTracer.of(this, corners) : null;
    }

    /** The middle of a room's rectangle may be in a wall, so a room's is where it is most open. */
    public Vector centre() {
        Vector middle = Vector.of((minX + maxX) / 2, (minY + maxY) / 2);
        Vector best = middle;
        double bestMetres = clearanceMetres(middle);
        for (int index = hasWalls() ? CENTRE_SAMPLES * CENTRE_SAMPLES : 0; index-- > 0; ) {
            Vector point = Vector.of(
                    minX + (maxX - minX) * (index % CENTRE_SAMPLES) / CENTRE_SAMPLES,
                    minY + (maxY - minY) * Math.floorDiv(index, CENTRE_SAMPLES) / CENTRE_SAMPLES);
            double metres = clearanceMetres(point) - 0.05 * point.distanceTo(middle);
            if (metres > bestMetres) {
                best = point.rounded(2);
                bestMetres = metres;
            }
        }
        return best;
    }

    /** The distance to the nearest wall; negative outside. */
    public double clearanceMetres(Vector point) {
        return clearanceMetres(point.x(), point.y());
    }

    public double clearanceMetres(double x, double y) {
        if (map != null) {
            return map.clearanceMetres(x, y);
        }
        if (corners == null) {
            return Math.min(Math.min(x - minX, maxX - x), Math.min(y - minY, maxY - y));
        }
        double leastSquared = Double.POSITIVE_INFINITY;
        boolean inside = false;
        Vector from = corners.get(corners.size() - 1);
        // JTS would do, but this is a robot's most frequent question, and must not allocate.
        for (int corner = 0; corner < corners.size(); corner++) {
            Vector to = corners.get(corner);
            double alongX = to.x() - from.x();
            double alongY = to.y() - from.y();
            double offX = x - from.x();
            double offY = y - from.y();
            double share = Math.max(
                    0,
                    Math.min(
                            1,
                            (offX * alongX + offY * alongY)
                                    / Math.max(Double.MIN_NORMAL, alongX * alongX + alongY * alongY)));
            leastSquared = Math.min(
                    leastSquared, Scalars.square(offX - share * alongX) + Scalars.square(offY - share * alongY));
            inside ^= (from.y() > y) != (to.y() > y) && offX < alongX * offY / alongY;
            from = to;
        }
        return inside ? Math.sqrt(leastSquared) : -Math.sqrt(leastSquared);
    }

    /** Whether the line leaves the floor and comes back. A landmark on a wall, or beyond the edge, is not hidden by that. */
    boolean hides(Vector one, Vector other) {
        Vector way = other.minus(one).unit();
        double length = hasWalls() ? one.distanceTo(other) : 0;
        boolean wasInside = false;
        boolean left = false;
        for (double along = 0; along < length; ) {
            double metres = clearanceMetres(one.x() + along * way.x(), one.y() + along * way.y());
            if (metres > 0 && left) {
                return true;
            }
            wasInside |= metres > 0;
            left = wasInside && metres < 0;
            along += Math.max(LEAST_STEP_METRES, Math.abs(metres));
        }
        return false;
    }

    /** Through a map, in steps that are as long as the clearance allows. */
    double mapRayMetres(Vector from, Vector way, double limitMetres) {
        for (double along = map != null ? 0 : limitMetres; along < limitMetres; ) {
            double metres = clearanceMetres(from.x() + along * way.x(), from.y() + along * way.y());
            if (metres <= 0) {
                return along;
            }
            along += Math.max(LEAST_STEP_METRES, metres);
        }
        return limitMetres;
    }

    /** Its edge, as lines to draw. */
    public List<List<Vector>> outline() {
        if (map != null) {
            return map.outline();
        }
        List<Vector> ring = requireNonNullElse(
                corners,
                List.of(Vector.of(minX, minY), Vector.of(maxX, minY), Vector.of(maxX, maxY), Vector.of(minX, maxY)));
        return List.of(Stream.concat(ring.stream(), Stream.of(ring.get(0))).toList());
    }
}
