package covey.motion.route;

import covey.geometry.Vector;
import covey.room.FloorPlan;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** The way round a room's walls, which may lead far from the goal. It is found once, and the router follows it a stretch at a time. */
final class RoomRoute {
    private static final double STRETCH_METRES = 3;

    /** A goal that has moved this far needs a way of its own. */
    private static final double MOVED_METRES = 0.5;

    /** Its own way is never this far from a robot that follows it. */
    private static final double STRAYED_METRES = 1.5;

    private static final double STEP_METRES = 0.25;

    private final double radiusMetres;
    private List<Vector> way = List.of();

    RoomRoute(double radiusMetres) {
        this.radiusMetres = radiusMetres;
    }

    /** The rest of the way, from the end of the next stretch. It is the goal alone where no wall is in between, or that is near. */
    List<Vector> beyond(Vector from, Vector to, FloorPlan plan) {
        if (!plan.hasWalls() || !plan.hides(from, to)) {
            way = List.of();
            return List.of(to);
        }
        if (way.isEmpty()
                || way.get(way.size() - 1).distanceTo(to) > MOVED_METRES
                || way.get(nearest(from, plan)).distanceTo(from) > STRAYED_METRES) {
            way = evenly(Objects.requireNonNullElse(plan.way(from, to, radiusMetres), List.of(from, to)));
        }
        way = way.subList(nearest(from, plan), way.size());
        int last = way.size() - 1;
        return Stream.concat(
                        way.subList(Math.min(last, (int) (STRETCH_METRES / STEP_METRES)), last).stream(), Stream.of(to))
                .toList();
    }

    /** Of those on this side of any wall. */
    private int nearest(Vector from, FloorPlan plan) {
        int best = 0;
        for (int index = 1; index < Math.min(way.size(), 2 * STRETCH_METRES / STEP_METRES); index++) {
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
