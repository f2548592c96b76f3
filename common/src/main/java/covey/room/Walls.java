package covey.room;

import covey.geometry.Pose;
import covey.geometry.Scalars;
import covey.geometry.Vector;
import java.util.stream.IntStream;

/** The surfaces of a room that a lidar sees: short patches of wall, each with the way that it faces, and a grid of distances to them. */
public final class Walls {
    /** For a point that no patch is near. */
    public static final int NONE = -1;

    private static final int STEPS_PER_CELL = 32;
    /** Patches are indexed by squares of at least this side. */
    private static final double BUCKET_METRES = 0.2;

    private static final int LEAST_BUCKET_CELLS = 4;

    /** A grid whose lower left corner is at the origin, the cells of it that a wall passes through, and those that are unexplored. */
    record Raster(
            Pose origin,
            double cellMetres,
            int columns,
            int rows,
            DistanceTransform.Marks isWall,
            DistanceTransform.Marks isUnknown) {}

    private final double originX;
    private final double originY;
    /** The grid's first axis, in cells for each metre. */
    private final double axisX;

    private final double axisY;
    private final double cellMetres;
    private final int columns;
    private final int rows;
    private final double stdMetres;
    private final DistanceTransform.Marks isUnknown;
    /** From the centre of each cell to that of the nearest wall's cell. */
    private final char[] distances;

    private final int bucketCells;
    private final int bucketColumns;
    private final int bucketRows;
    /** Each bucket's first patch, and then their number. */
    private final int[] firstPatches;
    /** The x, y and unit normal of each patch, in the order of their buckets. */
    private final float[] patches;

    /** The patches are rows of four, in any order. */
    Walls(Raster raster, float[] unsorted, double stdMetres) {
        this.stdMetres = stdMetres;
        isUnknown = raster.isUnknown;
        cellMetres = raster.cellMetres;
        columns = raster.columns;
        rows = raster.rows;
        originX = raster.origin.position().x();
        originY = raster.origin.position().y();
        axisX = raster.origin.heading().cos() / cellMetres;
        axisY = raster.origin.heading().sin() / cellMetres;
        distances = DistanceTransform.of(columns, rows, STEPS_PER_CELL, raster.isWall);
        bucketCells = Math.max(LEAST_BUCKET_CELLS, (int) (BUCKET_METRES / cellMetres));
        bucketColumns = columns / bucketCells + 1;
        bucketRows = rows / bucketCells + 1;
        int[] buckets = IntStream.range(0, unsorted.length / 4)
                .map(patch -> bucketOf(row(unsorted[4 * patch], unsorted[4 * patch + 1]), bucketRows) * bucketColumns
                        + bucketOf(column(unsorted[4 * patch], unsorted[4 * patch + 1]), bucketColumns))
                .toArray();
        firstPatches = new int[bucketColumns * bucketRows + 1];
        for (int bucket : buckets) {
            firstPatches[bucket]++;
        }
        for (int bucket = 1; bucket < firstPatches.length; bucket++) {
            firstPatches[bucket] += firstPatches[bucket - 1];
        }
        patches = new float[unsorted.length];
        for (int patch = 0; patch < buckets.length; patch++) {
            System.arraycopy(unsorted, 4 * patch, patches, 4 * --firstPatches[buckets[patch]], 4);
        }
    }

    private double column(double x, double y) {
        return (x - originX) * axisX + (y - originY) * axisY;
    }

    private double row(double x, double y) {
        return (y - originY) * axisX - (x - originX) * axisY;
    }

    private int bucketOf(double cell, int buckets) {
        return Math.max(0, Math.min(buckets - 1, (int) (cell / bucketCells)));
    }

    /** How far a wall may be from where the room has it. */
    public double stdMetres() {
        return stdMetres;
    }

    public double cellMetres() {
        return cellMetres;
    }

    public int patches() {
        return patches.length / 4;
    }

    public Vector place(int patch) {
        return Vector.of(patches[4 * patch], patches[4 * patch + 1]);
    }

    /** It points from the wall to the floor. */
    public Vector normal(int patch) {
        return Vector.of(patches[4 * patch + 2], patches[4 * patch + 3]);
    }

    /** Whether the map says nothing of this point. */
    public boolean isUnknown(Vector point) {
        double column = column(point.x(), point.y());
        double row = row(point.x(), point.y());
        return column < 0 || row < 0 || column >= columns || row >= rows || isUnknown.at((int) column, (int) row);
    }

    /** To the nearest wall, in whole cells. */
    public double metresTo(double x, double y) {
        double column = column(x, y);
        double row = row(x, y);
        double beyond = Math.max(0, Math.max(Math.max(-column, column - columns), Math.max(-row, row - rows)));
        int at =
                Math.max(0, Math.min(rows - 1, (int) row)) * columns + Math.max(0, Math.min(columns - 1, (int) column));
        return cellMetres * (beyond + (double) distances[at] / STEPS_PER_CELL);
    }

    /** The nearest patch within the limit that faces a viewer, or {@link #NONE}. The far side of a thin wall is thereby left out. */
    public int nearest(Vector point, Vector viewer, double limitMetres) {
        double x = point.x();
        double y = point.y();
        double backX = viewer.x() - x;
        double backY = viewer.y() - y;
        double metres = metresTo(x, y);
        if (metres > limitMetres + 2 * cellMetres) {
            return NONE;
        }
        double radiusMetres = Math.min(limitMetres, metres + OccupancyMap.BORDER_CELLS * cellMetres);
        double cells = radiusMetres / cellMetres;
        int left = bucketOf(column(x, y) - cells, bucketColumns);
        int right = bucketOf(column(x, y) + cells, bucketColumns);
        int top = bucketOf(row(x, y) + cells, bucketRows);
        int nearest = NONE;
        double least = radiusMetres * radiusMetres;
        for (int row = bucketOf(row(x, y) - cells, bucketRows); row <= top; row++) {
            for (int patch = firstPatches[row * bucketColumns + left];
                    patch < firstPatches[row * bucketColumns + right + 1];
                    patch++) {
                double squared = Scalars.square(patches[4 * patch] - x) + Scalars.square(patches[4 * patch + 1] - y);
                if (squared < least && patches[4 * patch + 2] * backX + patches[4 * patch + 3] * backY > 0) {
                    least = squared;
                    nearest = patch;
                }
            }
        }
        return nearest;
    }

    /** How far a ray goes along a unit vector before it enters a wall's cell; no more than the limit. */
    public double rayMetres(Vector from, Vector way, double limitMetres) {
        for (double along = 0; along < limitMetres; ) {
            double metres = metresTo(from.x() + along * way.x(), from.y() + along * way.y());
            if (metres == 0) {
                return along;
            }
            along += Math.max(cellMetres / 3, metres - 1.5 * cellMetres);
        }
        return limitMetres;
    }
}
