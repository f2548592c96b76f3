package covey.motion.route;

import covey.geometry.Vector;
import covey.motion.guard.FreeSpace;
import covey.motion.guard.Triangle;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a robot can find no way round, so that it must wait for it to go.
 *
 * @param at the first point of the way that is barred, or the robot's place
 * @param isReached whether the robot is as near to it as it should go
 * @param mayGo false for the room itself
 */
record Hindrance(Vector at, boolean takesPlace, boolean isReached, boolean mayGo) {
    /** A point that is this far inside a margin cannot be reached. */
    private static final double BARRED_METRES = 0.08;
    /** The robot waits this far short, so as not to crowd what may be a person. */
    private static final double SHORT_METRES = 0.3;
    /** A robot that is this near, along the way, is taken to be what holds another up. */
    private static final double NEXT_METRES = 0.8;

    /** Null if there is none. A way that is not open is one that would serve if nothing stood on it. */
    static @Nullable Hindrance on(List<Vector> way, boolean open, FreeSpace space) {
        Vector position = way.get(0);
        Vector place = way.get(way.size() - 1);
        boolean taken = space.toFixed(place) < -BARRED_METRES
                || (space.memory().hasSeen()
                        && space.memory().surrounds(place)
                        && !isStraightWayClear(position, place, space));
        // A robot of the fleet is no person, so the guard alone says how near to go.
        if (taken ? space.isUnderStandingRobot(place) : open) {
            return null;
        }
        // The way to a place that is taken may lead round to the far side of what takes it.
        List<Vector> ahead = Router.firstStretch(
                taken
                                && !space.memory().plan().hides(position, place)
                                && position.distanceTo(place) < NEXT_METRES + SHORT_METRES
                        ? List.of(position, place)
                        : way,
                SHORT_METRES + BARRED_METRES);
        Vector barred = ahead.stream()
                .filter(point -> space.toFixed(point) < -BARRED_METRES)
                .findFirst()
                .orElse(null);
        Vector at = taken ? place : barred;
        if (at == null) {
            return null;
        }
        return new Hindrance(
                at,
                taken,
                (barred != null && (!taken || barred.distanceTo(place) < NEXT_METRES))
                        || position.distanceTo(at) < SHORT_METRES,
                Math.min(space.toWalls(at.x(), at.y()), space.toObstacles(at.x(), at.y())) > 0);
    }

    /** A place in an alcove is surrounded too, but can be seen. */
    private static boolean isStraightWayClear(Vector position, Vector place, FreeSpace space) {
        return Router.firstStretch(List.of(place, position), NEXT_METRES).stream()
                .allMatch(point -> space.toFixed(point) > -BARRED_METRES);
    }

    /** As the end of a sentence that begins "is blocked by". */
    String name(FreeSpace space) {
        if (takesPlace && !mayGo) {
            return space.nameOfRoomNear(at) + ", which is too near its place, given the uncertainty of its position";
        }
        return space.nameOfNearest(at) + (takesPlace ? ", so its place is taken" : "");
    }

    /** For a robot that has a way, and yet gets no further along it. A robot on that way is the cause, however near a wall is. */
    static String nameOfNext(List<Vector> way, FreeSpace space) {
        List<Vector> next = new ArrayList<>(List.of(way.get(0)));
        next.addAll(Router.firstStretch(way, NEXT_METRES));
        return space.neighbours.stream()
                .filter(other -> Triangle.metresToPath(next, other.position.x(), other.position.y())
                        < other.keepMetres + BARRED_METRES)
                .min(Comparator.comparingDouble(other -> other.position.distanceTo(way.get(0))))
                .map(other -> other.id)
                .orElseGet(() -> space.nameOfNearest(Collections.min(
                        next.subList(0, Math.max(1, next.size() / 2)), Comparator.comparingDouble(space::toFixed))));
    }
}
