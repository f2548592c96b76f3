package covey.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;

/** Finds the items near a point without looking at all of them. It hashes square cells, as wide as the radius, into chains of indices. */
public final class Grid<T> {
    private static final int END = -1;

    private final double radiusMetres;
    private final List<T> items;
    private final Vector[] places;
    private final long[] cells;
    private final int[] firstInBucket;
    private final int[] nextInBucket;

    public Grid(double radiusMetres, Collection<T> items, Function<T, Vector> placeOf) {
        this.radiusMetres = radiusMetres;
        this.items = new ArrayList<>(items);
        places = new Vector[items.size()];
        Arrays.setAll(places, index -> placeOf.apply(this.items.get(index)));
        cells = new long[places.length];
        nextInBucket = new int[places.length];
        firstInBucket = new int[4 * Integer.highestOneBit(places.length + 1)];
        Arrays.fill(firstInBucket, END);
        for (int index = places.length - 1; index >= 0; index--) {
            cells[index] = cellOf(places[index]);
            nextInBucket[index] = firstInBucket[bucketOf(cells[index])];
            firstInBucket[bucketOf(cells[index])] = index;
        }
    }

    /** The items within the radius of the point. */
    public List<T> within(Vector point) {
        List<T> found = new ArrayList<>();
        long middle = cellOf(point);
        for (int neighbour = 0; neighbour < 9; neighbour++) {
            long cell = middle + cell(neighbour % 3 - 1, neighbour / 3 - 1);
            for (int index = firstInBucket[bucketOf(cell)]; index != END; index = nextInBucket[index]) {
                if (cells[index] == cell && places[index].distanceTo(point) <= radiusMetres) {
                    found.add(items.get(index));
                }
            }
        }
        return found;
    }

    private long cellOf(Vector point) {
        return cell(
                (long) Math.floor(point.x() / radiusMetres),
                point.dimension() < 2 ? 0 : (long) Math.floor(point.y() / radiusMetres));
    }

    /** Cells that are far apart may share a number, which costs only a distance. */
    private static long cell(long column, long row) {
        return (column << 32) + row;
    }

    /** Fibonacci hashing. */
    private int bucketOf(long cell) {
        return (int) ((cell * 0x9E3779B97F4A7C15L) >>> 32) & (firstInBucket.length - 1);
    }
}
