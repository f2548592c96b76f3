package covey.motion.route;

import covey.geometry.Vector;
import covey.motion.guard.FreeSpace;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the way to a spot that is clear of the whole ways of those who go first. */
final class PassingPlaces {
    /** How clear of their ways the spot is. */
    static final double ROOM_METRES = 0.06;

    private static final double CELL_METRES = 0.05;

    private final Vector position;
    private final List<WayClaim> first;
    private final FreeSpace space;

    PassingPlaces(Vector position, List<WayClaim> first, FreeSpace space) {
        this.position = position;
        this.first = first;
        this.space = space;
    }

    /** A way that neither passes those robots nor leaves this one shut in behind their places. */
    @Nullable
    List<Vector> aside() {
        return search(Stream.concat(robots(), places()).toList(), this::isClear);
    }

    /** A way past their places, from where this robot will have to ask for a turn of its own. */
    @Nullable
    List<Vector> beyond() {
        return search(robots().toList(), this::isClear);
    }

    /** A way out of a dead end, to where there is room for two if any is near. Null unless the robot that bars it could make way for that. */
    @Nullable
    List<Vector> outPast(WayClaim barring) {
        List<Vector> way = search(
                places().toList(),
                (x, y) -> isClear(x, y)
                        && space.toFixed(x, y) > Math.min(barring.keepMetres(), FreeSpace.FAR_METRES) - ROOM_METRES);
        way = way == null ? search(places().toList(), this::isClear) : way;
        return way == null
                        || way.size() < 2
                        || new PassingPlaces(
                                                barring.position(),
                                                List.of(new WayClaim(
                                                        "", Rank.LAST, way, position, barring.keepMetres(), 0)),
                                                space)
                                        .beyond()
                                == null
                ? null
                : way;
    }

    /** Whether a way gets clear of them without meeting any of them. */
    boolean leadsClear(List<Vector> points) {
        for (Vector point : points) {
            if (first.stream()
                    .anyMatch(claim -> point.distanceTo(claim.position())
                            < Math.min(claim.keepMetres() + 2 * ROOM_METRES, position.distanceTo(claim.position()))
                                    - CELL_METRES / 5)) {
                return false;
            }
        }
        return !points.isEmpty()
                && first.stream()
                        .allMatch(claim -> claim.gapMetres(
                                        points.get(points.size() - 1).x(),
                                        points.get(points.size() - 1).y())
                                > ROOM_METRES);
    }

    /** What a way may not enter. A robot that is in it already must move away from its centre, and so cannot squeeze past. */
    private record Barrier(Vector centre, double radiusMetres) {
        boolean bars(Vector from, Vector to) {
            return centre.distanceTo(to) < radiusMetres && to.minus(from).dot(from.minus(centre)) <= 0;
        }
    }

    private static Barrier barrier(Vector centre, double keepMetres) {
        return new Barrier(centre, keepMetres + ROOM_METRES);
    }

    private Stream<Barrier> robots() {
        return first.stream().map(claim -> barrier(claim.position(), claim.keepMetres()));
    }

    private Stream<Barrier> places() {
        return first.stream()
                .filter(claim -> claim.rank().isOwnTurn())
                .map(claim -> barrier(claim.end(), claim.keepMetres()));
    }

    private boolean isClear(double x, double y) {
        for (WayClaim claim : first) {
            if (claim.gapMetres(x, y) < ROOM_METRES) {
                return false;
            }
        }
        return space.toFixed(x, y) >= 0;
    }

    private @Nullable List<Vector> search(List<Barrier> barriers, NearbyFloor.Goal goal) {
        DoubleBinaryOperator costs = Router.costs(position, space);
        return NearbyFloor.path(
                position,
                CELL_METRES,
                costs,
                goal,
                (from, to) -> {
                    for (Barrier barrier : barriers) {
                        if (barrier.bars(from, to)) {
                            return false;
                        }
                    }
                    return true;
                },
                null);
    }
}
