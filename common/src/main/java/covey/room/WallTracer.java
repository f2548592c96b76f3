package covey.room;

import covey.geometry.Pose;
import covey.geometry.Vector;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.Orientation;

/** Finds the {@link Walls} of a map or of a polygon. */
final class WallTracer {
    /** A polygon's walls get cells of this size, unless it is too large for that. */
    private static final double POLYGON_CELL_METRES = 0.05;

    private static final int MOST_POLYGON_CELLS = 2000;
    /** How well a tape measure places a wall. */
    private static final double POLYGON_STD_METRES = 0.01;
    /** A wall's direction is taken over this distance each way, which evens out the steps of a map's cells. */
    private static final double SMOOTHED_METRES = 0.15;
    /** Bounds the memory for a picture that is all specks. A building of 100 by 100 m has fewer. */
    private static final int MOST_PATCHES = 400_000;
    /** The steps to a cell's four neighbours. */
    private static final int[][] SIDES = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};

    private final OccupancyMap map;

    private WallTracer(OccupancyMap map) {
        this.map = map;
    }

    static Walls of(Arena polygon, List<Vector> corners) {
        double cellMetres = Math.max(
                POLYGON_CELL_METRES,
                Math.max(polygon.maxX() - polygon.minX(), polygon.maxY() - polygon.minY()) / MOST_POLYGON_CELLS);
        Vector origin = Vector.of(polygon.minX(), polygon.minY())
                .plusScaled(-(OccupancyMap.BORDER_CELLS + 0.5) * cellMetres, Vector.of(1, 1));
        int columns = (int) ((polygon.maxX() - origin.x()) / cellMetres) + OccupancyMap.BORDER_CELLS;
        int rows = (int) ((polygon.maxY() - origin.y()) / cellMetres) + OccupancyMap.BORDER_CELLS;
        double inwards = Orientation.isCCW(FloorPlan.ringOf(corners)) ? 1 : -1;
        BitSet cells = new BitSet();
        DoubleStream.Builder patches = DoubleStream.builder();
        for (int corner = 0; corner < corners.size(); corner++) {
            Vector side = corners.get((corner + 1) % corners.size()).minus(corners.get(corner));
            Vector normal = side.unit().left().times(inwards);
            // Steps of half a cell leave no gap for a ray to slip through.
            int steps = (int) Math.ceil(2 * side.norm() / cellMetres);
            for (int step = 0; step < steps; step++) {
                Vector place = corners.get(corner).plusScaled((step + 0.5) / steps, side);
                Vector cell = place.minus(origin).times(1 / cellMetres);
                cells.set(((int) cell.y()) * columns + ((int) cell.x()));
                if (step % 2 == 0) {
                    patches.add(place.x()).add(place.y()).add(normal.x()).add(normal.y());
                }
            }
        }
        double[] all = patches.build().toArray();
        float[] rounded = new float[all.length];
        for (int index = 0; index < all.length; index++) {
            rounded[index] = (float) all[index];
        }
        return new Walls(
                new Walls.Raster(
                        Pose.at(origin),
                        cellMetres,
                        columns,
                        rows,
                        (column, row) -> cells.get(row * columns + column),
                        (column, row) -> false),
                rounded,
                POLYGON_STD_METRES);
    }

    static Walls of(OccupancyMap map) {
        WallTracer tracer = new WallTracer(map);
        int count = (int) tracer.faces().count();
        int stride = count / MOST_PATCHES + 1;
        float[] patches = new float[4 * ((count + stride - 1) / stride)];
        int[] met = {0};
        tracer.faces().forEach(face -> {
            if (met[0]++ % stride == 0) {
                tracer.put(face, patches, 4 * ((met[0] - 1) / stride));
            }
        });
        return new Walls(
                new Walls.Raster(
                        map.origin,
                        map.cellMetres,
                        map.columns,
                        map.rows,
                        map::isOccupied,
                        (column, row) -> !map.isFree(column, row) && !map.isOccupied(column, row)),
                patches,
                map.cellMetres / 2);
    }

    /** Each side of a free cell that has a wall behind it, as four times the cell plus the side. */
    private IntStream faces() {
        return IntStream.range(0, 4 * map.columns * map.rows)
                .filter(face -> cellsToWall(face / 4 % map.columns, face / 4 / map.columns, SIDES[face % 4]) > 0);
    }

    /** 0 if this is no such side. A mapper often leaves one unknown cell before a wall. */
    private int cellsToWall(int column, int row, int[] side) {
        if (!map.isFree(column, row) || map.isFree(column + side[0], row + side[1])) {
            return 0;
        }
        return map.isOccupied(column + side[0], row + side[1])
                ? 1
                : map.isOccupied(column + 2 * side[0], row + 2 * side[1]) ? 2 : 0;
    }

    /** A mapper marks the cells in which beams ended, so a surface is in the middle of a wall that is one or two cells thick. */
    private void put(int face, float[] patches, int at) {
        int column = face / 4 % map.columns;
        int row = face / 4 / map.columns;
        int[] side = SIDES[face % 4];
        int first = cellsToWall(column, row, side);
        boolean thick = map.isOccupied(column + (first + 1) * side[0], row + (first + 1) * side[1]);
        double cells = thick ? first + 0.5 : first;
        Vector place = map.origin.toOuter(Vector.of(column + 0.5 + cells * side[0], row + 0.5 + cells * side[1])
                .times(map.cellMetres));
        Vector normal = map.origin.heading().rotate(smoothedNormal(column, row, side));
        patches[at] = (float) place.x();
        patches[at + 1] = (float) place.y();
        patches[at + 2] = (float) normal.x();
        patches[at + 3] = (float) normal.y();
    }

    /** The mean over the free cells nearby that face much the same way. */
    private Vector smoothedNormal(int column, int row, int[] side) {
        Vector straight = Vector.of(-side[0], -side[1]);
        Vector rough = awayFromWalls(column, row);
        Vector own = rough.dot(straight) > 0 ? rough.unit() : straight;
        Vector sum = own;
        int reach = Math.max(
                2, Math.min(2 * OccupancyMap.BORDER_CELLS, (int) Math.round(SMOOTHED_METRES / map.cellMetres)));
        for (int up = row - reach; up <= row + reach; up++) {
            for (int across = column - reach; across <= column + reach; across++) {
                Vector other = map.isFree(across, up) ? awayFromWalls(across, up) : Vector.zero(2);
                sum = other.dot(own) > other.norm() / 2 ? sum.plus(other) : sum;
            }
        }
        return sum.unit();
    }

    /** Sobel's gradient of the free floor. */
    private Vector awayFromWalls(int column, int row) {
        double x = 0;
        double y = 0;
        for (int up = -1; up <= 1; up++) {
            for (int across = -1; across <= 1; across++) {
                int weight = map.isFree(column + across, row + up) ? 0 : 3 - Math.abs(across) - Math.abs(up);
                x -= weight * across;
                y -= weight * up;
            }
        }
        return Vector.of(x, y);
    }
}
