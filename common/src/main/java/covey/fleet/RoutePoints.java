package covey.fleet;

import covey.geometry.Vector;
import java.util.AbstractList;
import java.util.List;
import java.util.RandomAccess;
import java.util.function.Function;

/** One place's points, worked out when asked for from the steps that the whole formation takes. */
final class RoutePoints<S> extends AbstractList<Vector> implements RandomAccess {
    /** A route this short is read often, and is cheaper kept. */
    private static final int MOST_KEPT = 256;

    private final Vector first;
    private final List<S> steps;
    private final Function<S, Vector> pointAfter;

    private RoutePoints(Vector first, List<S> steps, Function<S, Vector> pointAfter) {
        this.first = first;
        this.steps = steps;
        this.pointAfter = pointAfter;
    }

    static <S> List<Vector> of(Vector first, List<S> steps, Function<S, Vector> pointAfter) {
        List<Vector> points = new RoutePoints<>(first, steps, pointAfter);
        return points.size() <= MOST_KEPT ? List.copyOf(points) : points;
    }

    @Override
    public Vector get(int index) {
        return index == 0 ? first : pointAfter.apply(steps.get(index - 1));
    }

    @Override
    public int size() {
        return steps.size() + 1;
    }
}
