package covey.motion.route;

import covey.geometry.Vector;
import covey.motion.guard.FreeSpace;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the way round what stands still. It prefers room to spare, and goes through a robot that could move only where going round is much longer. */
final class Router {
    private static final double CELL_METRES = 0.06;
    private static final double REPLAN_SECONDS = 1;
    private static final double STRETCH_METRES = 3;
    private static final double AIM_METRES = 0.9;

    /** Nearer than this to something fixed, a metre costs up to this many more. */
    private static final double COMFORT_METRES = 0.18;

    private static final double DISCOMFORT_COST = 4;
    private static final double ROBOT_COST = 5;

    /** A straight run is looked along this far, so that a distant goal costs no more than a near one. */
    private static final double HORIZON_METRES = 4;

    private final RoomRoute room;
    private List<Vector> path = List.of();
    private double plannedSeconds = Double.NEGATIVE_INFINITY;
    private double checkedSeconds = Double.NEGATIVE_INFINITY;
    private boolean straight = true;
    private boolean open = true;

    /** The radius is what the robot needs between walls. */
    Router(double radiusMetres) {
        room = new RoomRoute(radiusMetres);
    }

    /** The way that is left, which begins at the robot and is at least its two ends. */
    List<Vector> way(Vector from, Vector to, FreeSpace space, double nowSeconds) {
        boolean moved = !path.isEmpty() && path.get(path.size() - 1).distanceTo(to) > 0.25;
        if (moved || nowSeconds > checkedSeconds + REPLAN_SECONDS / 4) {
            checkedSeconds = nowSeconds;
            List<Vector> across = room.rest(from, to, space.memory(), nowSeconds);
            straight = across.size() == 1
                    && isEasy(
                            from,
                            to,
                            space,
                            Math.min(COMFORT_METRES / 2, Math.min(space.toFixed(from), space.toFixed(to))) - 0.01);
            if (straight) {
                path = List.of(from, to);
                open = true;
            } else if (moved || nowSeconds > plannedSeconds + REPLAN_SECONDS || path.size() == 2) {
                plannedSeconds = nowSeconds;
                path = plan(from, across, space);
            }
        }
        return straight || path.isEmpty() ? List.of(from, to) : rest(path, from, to);
    }

    /** False while it knows of no way, and gives the one that would serve if nothing stood on it. */
    boolean isOpen() {
        return open;
    }

    /** What is left of a path, from the robot to the goal. */
    static List<Vector> rest(List<Vector> path, Vector from, Vector to) {
        int nearest = 0;
        for (int index = 1; index < Math.min(path.size(), HORIZON_METRES / CELL_METRES); index++) {
            nearest = path.get(index).distanceTo(from) < path.get(nearest).distanceTo(from) ? index : nearest;
        }
        List<Vector> way = new ArrayList<>(List.of(from));
        way.addAll(path.subList(Math.min(nearest + 1, path.size() - 1), path.size() - 1));
        way.add(to);
        return way;
    }

    /** Plans the first stretch of the way across the floor in detail. */
    private List<Vector> plan(Vector from, List<Vector> across, FreeSpace space) {
        int end = Math.min(across.size() - 1, (int) (STRETCH_METRES / RoomRoute.STEP_METRES));
        Vector to = across.get(end);
        double cellMetres = Math.max(CELL_METRES, Math.min(2 * CELL_METRES, from.distanceTo(to) / 120));
        // A goal that is covered is approached as nearly as may be.
        double nearMetres = cellMetres + Math.max(0, -space.toFixed(to));
        List<Vector> found = NearbyFloor.path(
                from,
                cellMetres,
                costs(from, space),
                (x, y) -> Math.abs(x - to.x()) <= nearMetres && Math.abs(y - to.y()) <= nearMetres,
                (here, next) -> true,
                to);
        open = found != null;
        return Stream.concat(
                        found != null
                                ? found.stream()
                                : Stream.concat(Stream.of(from, from), across.subList(0, end).stream()),
                        across.stream().skip(end))
                .toList();
    }

    static DoubleBinaryOperator costs(Vector from, FreeSpace space) {
        double leastMetres = Math.min(0, space.toFixed(from));
        return (x, y) -> {
            double gap = space.toFixed(x, y);
            return gap < leastMetres
                    ? Double.POSITIVE_INFINITY
                    : 1
                            + DISCOMFORT_COST * Math.max(0, 1 - gap / COMFORT_METRES)
                            + (gap < 0 ? 10 * ROBOT_COST : 0)
                            + ROBOT_COST * Math.max(0, 1 - space.toParked(x, y) / 0.06);
        };
    }

    private static boolean isEasy(Vector from, Vector to, FreeSpace space, double leastGapMetres) {
        double metres = Math.min(HORIZON_METRES, from.distanceTo(to));
        Vector way = to.minus(from).unit();
        double leastToParked =
                Math.min(0, Math.min(space.toParked(from.x(), from.y()), space.toParked(to.x(), to.y()))) - 0.005;
        for (double along = CELL_METRES; along < metres; ) {
            double x = from.x() + along * way.x();
            double y = from.y() + along * way.y();
            double spare = Math.min(space.toFixed(x, y) - leastGapMetres, space.toParked(x, y) - leastToParked);
            if (spare < 0) {
                return false;
            }
            along += Math.max(CELL_METRES, spare);
        }
        return true;
    }

    /** The farthest point of the way, up to a limit, that can be driven to straight with about as much room as the way itself has. */
    static Vector aim(List<Vector> way, FreeSpace space) {
        Vector from = way.get(0);
        int best = Math.min(2, way.size() - 1);
        double leastMetres = Math.min(COMFORT_METRES, space.toFixed(from));
        for (int index = 1;
                index < way.size() && way.get(index - 1).distanceTo(from) < AIM_METRES && way.size() > 3;
                index++) {
            leastMetres = Math.min(leastMetres, space.toFixed(way.get(index)));
            if (index > best && (index % 3 == 0 || index == way.size() - 1)) {
                if (!isEasy(
                        from,
                        way.get(index),
                        space,
                        leastMetres - (leastMetres < space.spareMetres() + 0.02 ? 0.005 : 0.02))) {
                    break;
                }
                best = index;
            }
        }
        return way.get(best);
    }

    static double lengthMetres(List<Vector> path) {
        return IntStream.range(1, path.size())
                .mapToDouble(index -> path.get(index).distanceTo(path.get(index - 1)))
                .sum();
    }

    /** Points along the first so many metres of a way, a cell apart. */
    static List<Vector> firstStretch(List<Vector> way, double metres) {
        List<Vector> points = new ArrayList<>();
        double along = 0;
        for (int leg = 1; leg < way.size(); leg++) {
            Vector offset = way.get(leg).minus(way.get(leg - 1));
            for (; along < offset.norm() && points.size() * CELL_METRES < metres; along += CELL_METRES) {
                points.add(way.get(leg - 1).plusScaled(along, offset.unit()));
            }
            along -= offset.norm();
        }
        return points;
    }
}
