package covey.motion.route;

import covey.geometry.GridSearch;
import covey.geometry.Scalars;
import covey.geometry.Vector;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.DoubleBinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The floor round a robot, for a short search.
 *
 * @param weights the cost of a metre at a point: at least 1, and infinite where there is no way
 * @param steps whether the robot may go from one point to the next
 * @param toward where the goal is, if that is known
 */
record NearbyFloor(
        DoubleBinaryOperator weights,
        Goal goal,
        BiPredicate<Vector, Vector> steps,
        @Nullable Vector toward) implements GridSearch.Terrain {
    private static final int MOST_CELLS = 12_000;

    /** A little more than the distance keeps the search from flooding open floor. */
    private static final double GREED = 1.15;

    /** A point that ends the search. */
    interface Goal {
        boolean isAt(double x, double y);
    }

    static @Nullable List<Vector> path(
            Vector start,
            double cellMetres,
            DoubleBinaryOperator weights,
            Goal goal,
            BiPredicate<Vector, Vector> steps,
            @Nullable Vector toward) {
        return GridSearch.path(start, cellMetres, MOST_CELLS, new NearbyFloor(weights, goal, steps, toward));
    }

    @Override
    public double weight(double x, double y) {
        return weights.applyAsDouble(x, y);
    }

    @Override
    public boolean isGoal(double x, double y) {
        return goal.isAt(x, y);
    }

    @Override
    public double remaining(double x, double y) {
        return toward == null ? 0 : GREED * Math.sqrt(Scalars.square(x - toward.x()) + Scalars.square(y - toward.y()));
    }

    @Override
    public boolean mayStep(double fromX, double fromY, double x, double y) {
        return steps.test(Vector.of(fromX, fromY), Vector.of(x, y));
    }
}
