package covey.room;

import covey.geometry.GridSearch;
import covey.geometry.Vector;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A whole room, searched with steps as long as there is room for, so that a hall costs little more than a corridor, and no door is missed. */
public final class OpenFloor implements GridSearch.Terrain {
    private static final double FINEST_METRES = 0.05;

    /** A step ends on the grid of its own length, which can make it this many times as long. */
    private static final double STRETCH = 2.2;

    private static final int MOST_POINTS = 600_000;

    private final Vector to;
    private final DoubleBinaryOperator gapMetres;
    private final double nearMetres;

    private OpenFloor(Vector to, DoubleBinaryOperator gapMetres) {

        this.to = to;
        this.gapMetres = gapMetres;
        nearMetres = 2 * FINEST_METRES + Math.abs(gapMetres.applyAsDouble(to.x(), to.y()));
    }

    /** A short way, with both of its ends; null if there is none. The gap is negative where the floor is barred. */
    static @Nullable List<Vector> way(Vector from, Vector to, DoubleBinaryOperator gapMetres) {
        return way(from, to, MOST_POINTS, gapMetres);
    }

    /** The same, for one who gives up after trying so many points. */
    public static @Nullable List<Vector> way(Vector from, Vector to, int mostPoints, DoubleBinaryOperator gapMetres) {
        List<Vector> path = GridSearch.path(from, FINEST_METRES, mostPoints, new OpenFloor(to, gapMetres));
        return path == null ? null : Stream.concat(path.stream(), Stream.of(to)).toList();
    }

    @Override
    public double weight(double x, double y) {
        return 1;
    }

    /** A start that is too near a wall may be left by points that are less so. */
    @Override
    public boolean mayStep(double fromX, double fromY, double x, double y) {
        double gap = gapMetres.applyAsDouble(x, y);
        return gap > -FINEST_METRES / 2 || gap > gapMetres.applyAsDouble(fromX, fromY);
    }

    @Override
    public boolean isQuick() {
        return true;
    }

    @Override
    public boolean isGoal(double x, double y) {
        return remaining(x, y) < nearMetres;
    }

    @Override
    public double remaining(double x, double y) {
        return to.distanceTo(Vector.of(x, y));
    }

    @Override
    public int stride(double x, double y) {
        return Integer.highestOneBit((int) Math.max(1, gapMetres.applyAsDouble(x, y) / STRETCH / FINEST_METRES));
    }
}
