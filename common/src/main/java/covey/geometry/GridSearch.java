package covey.geometry;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** A* on a grid that is laid over the floor from the start, and so needs no bounds. */
public final class GridSearch {
    /** The floor that is searched. Each function takes a point's x and y. */
    public interface Terrain {
        /** The cost of a metre at a point: at least 1, and infinite where there is no way. */
        double weight(double x, double y);

        boolean isGoal(double x, double y);

        /** A guess of the cost from a point to the goal. */
        double remaining(double x, double y);

        /** How many cells a step from a point covers. It must be a power of two. */
        default int stride(double x, double y) {
            return 1;
        }

        default boolean mayStep(double fromX, double fromY, double x, double y) {
            return true;
        }

        /** A quick search keeps the first way that it finds to each point, and compares costs in single precision. */
        default boolean isQuick() {
            return false;
        }
    }

    private static final class Cell {
        final int column;
        final int row;
        final double weight;
        double cost = Double.POSITIVE_INFINITY;
        boolean done;

        @Nullable
        Cell before;

        Cell(int column, int row, double weight) {
            this.column = column;
            this.row = row;
            this.weight = weight;
        }
    }

    private record Open(double estimate, Cell cell) {}

    private GridSearch() {}

    /** The cheapest path, from the start. It is null if none was found within so many cells. */
    public static @Nullable List<Vector> path(Vector start, double cellMetres, int mostCells, Terrain terrain) {
        Map<Integer, Cell> cells = new HashMap<>();
        Queue<Open> open = new PriorityQueue<>(Comparator.comparingDouble(Open::estimate));
        boolean quick = terrain.isQuick();
        Cell first = new Cell(0, 0, 1);
        first.cost = 0;
        cells.put(0, first);
        open.add(new Open(0, first));
        while (!open.isEmpty() && cells.size() < mostCells) {
            Cell cell = open.remove().cell;
            if (cell.done) {
                continue;
            }
            cell.done = true;
            double hereX = start.x() + cell.column * cellMetres;
            double hereY = start.y() + cell.row * cellMetres;
            if (terrain.isGoal(hereX, hereY)) {
                return pathTo(cell, start, cellMetres);
            }
            int stride = terrain.stride(hereX, hereY);
            for (int index = 0; index < 9; index++) {
                int column = stride * (Math.floorDiv(cell.column + stride / 2, stride) + index % 3 - 1);
                int row = stride * (Math.floorDiv(cell.row + stride / 2, stride) + index / 3 - 1);
                double x = start.x() + column * cellMetres;
                double y = start.y() + row * cellMetres;
                Cell next = cells.computeIfAbsent(
                        column * 40_009 + row, key -> new Cell(column, row, terrain.weight(x, y)));
                double cost = cell.cost
                        + cellMetres
                                * Math.sqrt(Scalars.square(column - cell.column) + Scalars.square(row - cell.row))
                                * next.weight;
                boolean settled = next.done || (quick && next.before != null);
                if (cost < next.cost && !settled && terrain.mayStep(hereX, hereY, x, y)) {
                    double estimate = cost + terrain.remaining(x, y);
                    next.cost = quick ? (float) cost : cost;
                    next.before = cell;
                    open.add(new Open(quick ? (float) estimate : estimate, next));
                }
            }
        }
        return null;
    }

    private static List<Vector> pathTo(Cell last, Vector start, double cellMetres) {
        List<Vector> path = new ArrayList<>();
        for (Cell step = last; step != null; step = step.before) {
            path.add(start.plus(Vector.of(step.column * cellMetres, step.row * cellMetres)));
        }
        Collections.reverse(path);
        return path;
    }
}
