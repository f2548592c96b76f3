package covey.room;

import covey.geometry.Scalars;
import covey.geometry.Vector;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.Distance;
import org.locationtech.jts.algorithm.PointLocation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.operation.union.UnaryUnionOp;

/** Questions about a room's obstacles and walls: how far they are, what they hide, and what they cut off. */
public final class FloorPlan {
    private static final GeometryFactory SHAPES = new GeometryFactory();

    /** A polygon's ring is closed. A round obstacle's is its centre, twice. */
    private static final class Outline {
        final Coordinate[] ring;
        final double radiusMetres;
        final Envelope bounds = new Envelope();

        Outline(Room.Obstacle obstacle) {
            ring = ringOf(obstacle.corners());
            radiusMetres = obstacle.radiusMetres();
            Stream.of(ring).forEach(bounds::expandToInclude);
            bounds.expandBy(radiusMetres);
        }

        /** Along a unit vector. Infinite if it is missed. */
        double rayMetres(Vector from, Vector way) {
            double least = Double.POSITIVE_INFINITY;
            double aside = 0;
            double along = 0;
            for (int corner = 0; corner < ring.length; corner++) {
                double x = ring[corner].x - from.x();
                double y = ring[corner].y - from.y();
                double nextAside = y * way.x() - x * way.y();
                double nextAlong = x * way.x() + y * way.y();
                double metres = -1;
                if (Math.abs(nextAside) < radiusMetres) {
                    metres = nextAlong - Math.sqrt(radiusMetres * radiusMetres - nextAside * nextAside);
                } else if (corner > 0 && aside * nextAside <= 0 && aside != nextAside) {
                    metres = along + aside / (aside - nextAside) * (nextAlong - along);
                }
                least = metres >= 0 && metres < least ? metres : least;
                aside = nextAside;
                along = nextAlong;
            }
            return least;
        }

        double metresTo(Coordinate point) {
            double metres = Distance.pointToSegmentString(point, ring);
            return (ring.length > 3 && bounds.contains(point) && PointLocation.isInRing(point, ring) ? -metres : metres)
                    - radiusMetres;
        }

        /** Each edge is convex, so a margin along the line to its nearest point keeps the whole of it off. */
        double gapMetres(Coordinate point, DoubleBinaryOperator marginMetres) {
            boolean inside = metresTo(point) < -radiusMetres;
            double least = Double.POSITIVE_INFINITY;
            for (int corner = 1; corner < ring.length; corner++) {
                Coordinate nearest = new LineSegment(ring[corner - 1], ring[corner]).closestPoint(point);
                double metres = nearest.distance(point);
                if (inside || metres == 0) {
                    return metresTo(point)
                            - Math.max(marginMetres.applyAsDouble(1, 0), marginMetres.applyAsDouble(0, 1));
                }
                double margin =
                        marginMetres.applyAsDouble((nearest.x - point.x) / metres, (nearest.y - point.y) / metres);
                least = Math.min(least, metres - radiusMetres - margin);
            }
            return least;
        }

        /** Is quicker than the distance itself. */
        boolean mayBeWithin(double x, double y, double metres) {
            return Math.max(
                            Math.max(bounds.getMinX() - x, x - bounds.getMaxX()),
                            Math.max(bounds.getMinY() - y, y - bounds.getMaxY()))
                    < metres;
        }
    }

    private final List<Outline> outlines;
    private final @Nullable Arena arena;
    private final @Nullable Outline polygon;

    public FloorPlan(List<Room.Obstacle> obstacles, @Nullable Arena arena) {
        outlines = obstacles.stream().map(Outline::new).toList();
        this.arena = arena;
        polygon = arena == null || arena.corners() == null ? null : new Outline(new Room.Obstacle(arena.corners(), 0));
    }

    static Coordinate[] ringOf(List<Vector> corners) {
        Coordinate[] ring = new Coordinate[corners.size() + 1];
        Arrays.setAll(ring, index -> coordinate(corners.get(index % corners.size())));
        return ring;
    }

    private static Coordinate coordinate(Vector point) {
        return new Coordinate(point.x(), point.y());
    }

    public static boolean isSimplePolygon(List<Vector> corners) {
        return SHAPES.createPolygon(ringOf(corners)).isValid();
    }

    public boolean isEmpty() {
        return outlines.isEmpty();
    }

    /** To the nearest obstacle, negative inside one, and no more than the limit. */
    public double clearanceMetres(double x, double y, double limitMetres) {
        double least = limitMetres;
        for (int index = 0; index < outlines.size(); index++) {
            Outline outline = outlines.get(index);
            if (outline.mayBeWithin(x, y, least)) {
                least = Math.min(least, outline.metresTo(new Coordinate(x, y)));
            }
        }
        return least;
    }

    /**
     * The room that is left beside the obstacles, after a margin that depends on the unit vector towards each. It is no more than the limit.
     *
     * @param widestMetres the margin where it is widest
     */
    public double gapMetres(
            double x, double y, DoubleBinaryOperator marginMetres, double widestMetres, double limitMetres) {
        double least = limitMetres;
        for (int index = 0; index < outlines.size(); index++) {
            Outline outline = outlines.get(index);
            if (outline.mayBeWithin(x, y, least + widestMetres)) {
                least = Math.min(least, outline.gapMetres(new Coordinate(x, y), marginMetres));
            }
        }
        return least;
    }

    /** Obstacles are numbered from 1, in the file's order. There must be one. */
    public String nearest(Vector point) {
        return "obstacle "
                + (1
                        + outlines.indexOf(Collections.min(
                                outlines, Comparator.comparingDouble(outline -> outline.metresTo(coordinate(point))))));
    }

    public boolean hides(Vector one, Vector other) {
        for (Outline outline : outlines) {
            Coordinate from = coordinate(one);
            Coordinate to = coordinate(other);
            for (int corner = outline.bounds.intersects(from, to) ? 1 : outline.ring.length;
                    corner < outline.ring.length;
                    corner++) {
                if (Distance.segmentToSegment(from, to, outline.ring[corner - 1], outline.ring[corner])
                        <= outline.radiusMetres) {
                    return true;
                }
            }
        }
        return arena != null && arena.hides(one, other);
    }

    /** How far a ray goes along a unit vector, before an obstacle or a room's wall; no more than the limit. */
    public double rayMetres(Vector from, Vector way, double limitMetres) {
        double least = limitMetres;
        for (Outline outline : outlines) {
            least = Math.min(least, outline.rayMetres(from, way));
        }
        least = polygon == null ? least : Math.min(least, polygon.rayMetres(from, way));
        return arena == null ? least : arena.mapRayMetres(from, way, least);
    }

    /** Whether the arena is a room, with walls to go round. */
    public boolean hasWalls() {
        return arena != null && arena.hasWalls();
    }

    /** To the nearest obstacle or wall of a room, and no more than the limit. */
    public double toSolidMetres(double x, double y, double limitMetres) {
        return clearanceMetres(
                x,
                y,
                arena != null && arena.hasWalls() ? Math.min(limitMetres, arena.clearanceMetres(x, y)) : limitMetres);
    }

    /** A way through a room with walls for a disc of this radius, with both of its ends. Null if there is none. */
    public @Nullable List<Vector> way(Vector from, Vector to, double radiusMetres) {
        return OpenFloor.way(from, to, (x, y) -> toSolidMetres(x, y, Scalars.LARGEST) - radiusMetres);
    }

    /** Whether a disc of this radius can get from one point to another, inside the arena. */
    public BiPredicate<Vector, Vector> connections(double radiusMetres) {
        if (hasWalls()) {
            return (from, to) -> way(from, to, radiusMetres) != null;
        }
        if (outlines.isEmpty()) {
            return (from, to) -> true;
        }
        Geometry blocked = UnaryUnionOp.union(outlines.stream()
                .map(outline -> (outline.ring.length > 3
                                ? SHAPES.createPolygon(outline.ring)
                                : SHAPES.createPoint(outline.ring[0]))
                        .buffer(outline.radiusMetres + radiusMetres))
                .toList());
        Envelope floor = arena == null
                ? blocked.getEnvelopeInternal()
                : new Envelope(arena.minX(), arena.maxX(), arena.minY(), arena.maxY());
        floor.expandBy(arena == null ? 1 : -radiusMetres);
        Geometry free = SHAPES.toGeometry(floor).difference(blocked);
        List<Geometry> parts = IntStream.range(0, free.getNumGeometries())
                .mapToObj(free::getGeometryN)
                .toList();
        // A point that is a little too near to something belongs to the nearest part.
        Function<Vector, Geometry> partOf = point -> Collections.min(
                parts, Comparator.comparingDouble(part -> part.distance(SHAPES.createPoint(coordinate(point)))));
        return (from, to) -> !free.isEmpty() && parts.indexOf(partOf.apply(from)) == parts.indexOf(partOf.apply(to));
    }
}
