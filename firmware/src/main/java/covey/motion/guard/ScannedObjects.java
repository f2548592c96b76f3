package covey.motion.guard;

import covey.estimation.StampedScan;
import covey.fleet.Sensing;
import covey.geometry.Vector;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the lidar shows nearby, as points. One that a later scan cannot see, being hidden or too near, is remembered. */
final class ScannedObjects {
    private static final double NOTICED_METRES = 2;

    /** Between kept points. A hull cannot get more than a millimetre or two in between. */
    private static final double SPACING_METRES = 0.03;

    /** Long enough to go round a box, and short enough for dead reckoning to hold. */
    private static final double KEPT_SECONDS = 15;

    private static final int MOST_POINTS = 1000;

    /** Something moves if it is where a scan of this long ago saw past. So one that has stood this long stays. */
    private static final double MOTION_SECONDS = 1;

    /** More than a scan's noise, and dead reckoning's error meanwhile. */
    private static final double MOVED_METRES = 0.15;

    private static final int LEAST_MOVING_POINTS = 3;

    /** How far from its claim an echo may be and still come from a robot, beyond that robot's radius. */
    private static final double ROBOT_METRES = 0.12;

    enum Kind {
        STANDING,
        MOVING,
        ROBOT
    }

    record Point(Vector reckoned, Kind kind, double seconds) {}

    private final double noiseMetres;
    private final Deque<StampedScan> recent = new ArrayDeque<>();
    private List<Point> points = List.of();

    ScannedObjects(Sensing.@Nullable Scan lidar) {
        noiseMetres = lidar == null ? 0 : Margins.STDS * lidar.noiseMetres();
    }

    void see(StampedScan scan, List<Neighbour> robots, Surroundings.Viewpoint from) {
        Vector position = from.reckoned().position();
        recent.removeIf(earlier -> earlier.takenSeconds() < scan.takenSeconds() - MOTION_SECONDS);
        List<Point> next = new ArrayList<>();
        for (Vector echo : scan.echoes()) {
            if (echo.distanceTo(position) < NOTICED_METRES
                    && (next.isEmpty() || echo.distanceTo(next.get(next.size() - 1).reckoned) > SPACING_METRES)) {
                next.add(new Point(echo, kindOf(echo, robots, from), scan.takenSeconds()));
            }
        }
        for (Point old : points) {
            if (old.kind == Kind.STANDING
                    && next.size() < MOST_POINTS
                    && old.seconds > scan.takenSeconds() - KEPT_SECONDS
                    && old.reckoned.distanceTo(position) < NOTICED_METRES
                    && scan.metresPast(old.reckoned) < -SPACING_METRES - 2 * noiseMetres
                    && next.stream().noneMatch(kept -> kept.reckoned.distanceTo(old.reckoned) < SPACING_METRES)) {
                next.add(old);
            }
        }
        points = asWholeBodies(next);
        recent.add(scan);
    }

    private Kind kindOf(Vector echo, List<Neighbour> robots, Surroundings.Viewpoint from) {
        Vector place = from.toFleet(echo);
        if (robots.stream()
                .anyMatch(other ->
                        !other.standing && other.region.metresTo(place) < other.claim.radiusMetres() + ROBOT_METRES)) {
            return Kind.ROBOT;
        }
        return recent.stream().anyMatch(earlier -> earlier.metresPast(echo) > MOVED_METRES + noiseMetres)
                ? Kind.MOVING
                : Kind.STANDING;
    }

    /** A body's back is where its front was, so all that is near several moving points moves. A lone one is a beam that grazed an edge. */
    private static List<Point> asWholeBodies(List<Point> points) {
        List<Point> moving =
                points.stream().filter(point -> point.kind == Kind.MOVING).toList();
        return moving.isEmpty()
                ? points
                : points.stream()
                        .map(point -> point.kind == Kind.ROBOT
                                ? point
                                : new Point(
                                        point.reckoned,
                                        moving.stream()
                                                                .filter(other ->
                                                                        other.reckoned.distanceTo(point.reckoned)
                                                                                < 2 * MOVED_METRES)
                                                                .count()
                                                        >= LEAST_MOVING_POINTS
                                                ? Kind.MOVING
                                                : Kind.STANDING,
                                        point.seconds))
                        .toList();
    }

    void clear() {
        recent.clear();
        points = List.of();
    }

    /** In the fleet's frame as the robot has it, so that they are right in its own. */
    ScanPoints echoes(Surroundings.Viewpoint from, double radiusMetres) {
        return points.isEmpty()
                ? ScanPoints.NONE
                : new ScanPoints(
                        points,
                        from,
                        radiusMetres + Margins.TRACKING_METRES + Math.max(Margins.TRACKING_METRES, noiseMetres));
    }
}
