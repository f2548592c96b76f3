package covey.motion.guard;

import static java.util.Objects.requireNonNullElse;

import covey.estimation.StampedScan;
import covey.estimation.lidar.Blob;
import covey.fleet.Chassis;
import covey.fleet.Sensing;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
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

    /** Floor that the lidar's blind sectors hide is tested this far out from the hull, at these steps. */
    private static final double UNSEEN_METRES = 0.3;

    private static final double UNSEEN_RADIANS = 0.1;

    enum Kind {
        STANDING,
        MOVING,
        ROBOT,
        /** What may be there, though the scan cannot show it: a hull below a turret, or floor in a blind sector. */
        UNSEEN
    }

    record Point(Vector reckoned, Kind kind, double seconds) {}

    private final Sensing.@Nullable Scan lidar;
    private final Chassis own;
    private final Chassis largest;
    private final double noiseMetres;
    /** One scan of each second, for the floor that is hidden now. */
    private final Deque<StampedScan> earlier = new ArrayDeque<>();

    private final Deque<StampedScan> recent = new ArrayDeque<>();
    private List<Point> points = List.of();

    ScannedObjects(Sensing.@Nullable Scan lidar, Chassis own, Chassis largest) {
        this.lidar = lidar;
        this.own = own;
        this.largest = largest;
        noiseMetres = lidar == null ? 0 : Margins.STDS * lidar.noiseMetres();
    }

    void see(StampedScan scan, List<Neighbour> robots, Surroundings.Viewpoint from) {
        Vector position = from.reckoned().position();
        recent.removeIf(old -> old.takenSeconds() < scan.takenSeconds() - MOTION_SECONDS);
        List<Point> next = new ArrayList<>();
        for (Vector echo : scan.echoes().stream().map(StampedScan.Echo::place).toList()) {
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
        points = new ArrayList<>(asWholeBodies(next));
        recent.add(scan);
        if (largest.showsOnlyTurret()) {
            addHulls(scan, robots, from);
        }
        if (lidar != null
                && !requireNonNullElse(lidar.blindRadians(), List.of()).isEmpty()) {
            addUnseen(scan, lidar);
        }
    }

    /** What is as narrow as a turret, and is no robot that announces itself, may be one that is switched off, with its hull below the scan. */
    private void addHulls(StampedScan scan, List<Neighbour> robots, Surroundings.Viewpoint from) {
        double radiusMetres = largest.diameterMetres() / 2 + scan.mount().norm();
        int steps = (int) Math.ceil(2 * Math.PI * radiusMetres / SPACING_METRES);
        for (Blob blob : Blob.allIn(scan, largest.scanDiameterMetres(), noiseMetres / Margins.STDS)) {
            if (blob.centre().distanceTo(from.reckoned().position()) < NOTICED_METRES
                    && kindOf(blob.centre(), robots, from) != Kind.ROBOT) {
                for (int step = 0; step < steps; step++) {
                    points.add(new Point(
                            blob.centre()
                                    .plusScaled(
                                            radiusMetres,
                                            Rotation.ofRadians(2 * Math.PI * step / steps)
                                                    .direction()),
                            Kind.UNSEEN,
                            scan.takenSeconds()));
                }
            }
        }
    }

    /** A robot drives forwards, so only the blind sectors of its front half count. It turns to see into them. */
    private void addUnseen(StampedScan scan, Sensing.Scan spec) {
        earlier.removeIf(old -> old.takenSeconds() < scan.takenSeconds() - KEPT_SECONDS);
        if (earlier.isEmpty() || earlier.getLast().takenSeconds() < scan.takenSeconds() - MOTION_SECONDS / 2) {
            earlier.add(scan);
        }
        for (double radians = -Math.PI / 2; radians < Math.PI / 2; radians += UNSEEN_RADIANS) {
            Vector way = Rotation.ofRadians(radians).direction();
            for (double metres = own.diameterMetres() / 2 + 2 * SPACING_METRES;
                    spec.isBlindAt(radians) && metres < own.diameterMetres() / 2 + UNSEEN_METRES;
                    metres += 2 * SPACING_METRES) {
                Vector place = scan.reckoned()
                        .toOuter(scan.mount().plusScaled(Math.max(metres, spec.leastMetres() + SPACING_METRES), way));
                if (Stream.concat(recent.stream(), earlier.stream()).noneMatch(old -> old.metresPast(place) > 0)) {
                    points.add(new Point(place, Kind.UNSEEN, scan.takenSeconds()));
                }
            }
        }
    }

    private Kind kindOf(Vector echo, List<Neighbour> robots, Surroundings.Viewpoint from) {
        Vector place = from.toFleet(echo);
        if (robots.stream()
                .anyMatch(other ->
                        !other.standing && other.region.metresTo(place) < other.claim.radiusMetres() + ROBOT_METRES)) {
            return Kind.ROBOT;
        }
        return recent.stream().anyMatch(old -> old.metresPast(echo) > MOVED_METRES + noiseMetres)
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

    /** The echoes of this scan that the oldest recent scan had too. Something that moves away is never seen past, and only this gives it away. */
    Stream<Vector> standingAt(double takenSeconds) {
        return points.stream()
                .filter(point -> point.kind == Kind.STANDING && point.seconds == takenSeconds)
                .map(Point::reckoned)
                .filter(echo -> recent.size() > 1 && recent.element().metresPast(echo) > -MOVED_METRES);
    }

    void clear() {
        recent.clear();
        earlier.clear();
        points = List.of();
    }

    /** In the fleet's frame as the robot has it, so that they are right in its own. */
    ScanPoints echoes(Surroundings.Viewpoint from, double radiusMetres) {
        return lidar == null
                ? ScanPoints.NONE
                : new ScanPoints(
                        points,
                        from,
                        radiusMetres + Margins.TRACKING_METRES + Math.max(Margins.TRACKING_METRES, noiseMetres));
    }
}
