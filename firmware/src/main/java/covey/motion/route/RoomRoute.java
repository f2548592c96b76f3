package covey.motion.route;

import static java.util.Objects.requireNonNullElse;

import covey.geometry.Vector;
import covey.motion.floor.FloorMemory;
import covey.room.FloorPlan;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The way across the whole floor, which may lead far from the goal. It is found again only when something turns up on it. */
final class RoomRoute {
    static final double STEP_METRES = 0.25;
    /** A goal that has moved this far needs a way of its own. */
    private static final double MOVED_METRES = 0.5;
    /** Its own way is never this far from a robot that follows it. */
    private static final double STRAYED_METRES = 1.5;
    /** A way that is barred is sought again this often. */
    private static final double RETRY_SECONDS = 2;
    /** The straight line is looked along for this many steps. */
    private static final int MOST_STEPS = 100;

    private final double radiusMetres;
    private List<Vector> way = List.of();
    private double soughtSeconds = Double.NEGATIVE_INFINITY;

    RoomRoute(double radiusMetres) {
        this.radiusMetres = radiusMetres;
    }

    /** What is left of it, in even steps and ending at the goal. It is the goal alone where nothing is in between. */
    List<Vector> rest(Vector from, Vector to, FloorMemory memory, double nowSeconds) {
        FloorPlan plan = memory.plan();
        boolean hidden = (plan.hasWalls() || memory.hasSeen()) && plan.hides(from, to);
        if (!hidden
                && !(memory.hasSeen()
                        && isBarred(
                                evenly(List.of(
                                        from,
                                        from.plusScaled(
                                                Math.min(MOST_STEPS * STEP_METRES, from.distanceTo(to)),
                                                to.minus(from).unit()))),
                                memory))) {
            way = List.of();
            return List.of(to);
        }
        boolean stale = way.isEmpty()
                || way.get(way.size() - 1).distanceTo(to) > MOVED_METRES
                || way.get(nearest(from, plan)).distanceTo(from) > STRAYED_METRES;
        if (stale || (nowSeconds > soughtSeconds + RETRY_SECONDS && isBarred(way, memory))) {
            soughtSeconds = nowSeconds;
            List<Vector> open =
                    memory.hasSeen() || !memory.bumped().spots().isEmpty() ? memory.way(from, to, radiusMetres) : null;
            // Where all ways are shut, it goes to the nearest, and waits there for that to open.
            way = open != null
                    ? evenly(open)
                    : stale ? evenly(requireNonNullElse(plan.way(from, to, radiusMetres), List.of(from, to))) : way;
        }
        way = way.subList(nearest(from, plan), way.size());
        return Stream.concat(way.subList(0, way.size() - 1).stream(), Stream.of(to))
                .toList();
    }

    /** Its steps are short enough that a robot would touch whatever lies between two of them. */
    private boolean isBarred(List<Vector> points, FloorMemory memory) {
        return points.stream()
                .skip(1)
                .anyMatch(point -> memory.toUnlistedMetres(point.x(), point.y())
                        < Math.max(STEP_METRES / 2, radiusMetres - STEP_METRES / 4));
    }

    /** Of those on this side of any wall. */
    private int nearest(Vector from, FloorPlan plan) {
        int best = 0;
        for (int index = 1; index < Math.min(way.size(), 4 * STRAYED_METRES / STEP_METRES); index++) {
            best = way.get(index).distanceTo(from) < way.get(best).distanceTo(from) && !plan.hides(from, way.get(index))
                    ? index
                    : best;
        }
        return best;
    }

    private static List<Vector> evenly(List<Vector> corners) {
        List<Vector> points = new ArrayList<>();
        double along = 0;
        for (int leg = 1; leg < corners.size(); leg++) {
            Vector offset = corners.get(leg).minus(corners.get(leg - 1));
            for (; along < offset.norm(); along += STEP_METRES) {
                points.add(corners.get(leg - 1).plusScaled(along, offset.unit()));
            }
            along -= offset.norm();
        }
        points.add(corners.get(corners.size() - 1));
        return points;
    }
}
