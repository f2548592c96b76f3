package covey.motion.guard;

import covey.geometry.Vector;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A square of the floor. A robot broadcasts to its own, and listens to the nine around it. */
record FloorSquare(long column, long row) {
    /** A robot must be this share of a side beyond a border to have left, so that one on the border does not flap between two. */
    private static final double HYSTERESIS = 0.04;

    static FloorSquare of(Vector point, double sideMetres) {
        return new FloorSquare((long) Math.floor(point.x() / sideMetres), (long) Math.floor(point.y() / sideMetres));
    }

    boolean stillHolds(Vector point, double sideMetres) {
        return Math.max(Math.abs(point.x() / sideMetres - column - 0.5), Math.abs(point.y() / sideMetres - row - 0.5))
                < 0.5 + HYSTERESIS;
    }

    /** Its level in a topic. */
    String level() {
        return column + "_" + row;
    }

    Stream<String> levelsAround() {
        return IntStream.range(0, 9)
                .mapToObj(index -> new FloorSquare(column + index % 3 - 1, row + index / 3 - 1).level());
    }
}
