package covey.geometry;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Finds the items near a point without looking at all of them. */
public final class Grid<T> {
    private record Cell(long column, long row) {}

    private record Entry<T>(T item, Vector place) {}

    private final double radiusMetres;
    private final Map<Cell, List<Entry<T>>> cells = new HashMap<>();

    public Grid(double radiusMetres, Collection<T> items, Function<T, Vector> placeOf) {
        this.radiusMetres = radiusMetres;
        for (T item : items) {
            Vector place = placeOf.apply(item);
            cells.computeIfAbsent(cell(place, 0, 0), cell -> new ArrayList<>()).add(new Entry<>(item, place));
        }
    }

    /** The items within the radius of the point. */
    public List<T> within(Vector point) {
        List<T> found = new ArrayList<>();
        for (int neighbour = 0; neighbour < 9; neighbour++) {
            for (Entry<T> entry : cells.getOrDefault(cell(point, neighbour % 3 - 1, neighbour / 3 - 1), List.of())) {
                if (entry.place.distanceTo(point) <= radiusMetres) {
                    found.add(entry.item);
                }
            }
        }
        return found;
    }

    private Cell cell(Vector point, int right, int up) {
        return new Cell(
                (long) Math.floor(point.x() / radiusMetres) + right,
                (point.dimension() < 2 ? 0 : (long) Math.floor(point.y() / radiusMetres)) + up);
    }
}
