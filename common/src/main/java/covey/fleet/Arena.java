package covey.fleet;

import covey.geometry.Vector;
import covey.input.Section;
import covey.input.Value;

/** The rectangle that robots stay inside, in metres. */
public record Arena(double minX, double maxX, double minY, double maxY) {
    static Arena read(Value value) {
        Section arena = value.section("x", "y");
        Vector x = span(arena.required("x"));
        Vector y = span(arena.required("y"));
        return new Arena(x.x(), x.y(), y.x(), y.y());
    }

    private static Vector span(Value value) {
        Vector span = value.vector(2);
        if (span.x() >= span.y()) {
            throw value.wrong("this side of the arena has no length. Write [min, max].");
        }
        return span;
    }

    public Vector centre() {
        return Vector.of((minX + maxX) / 2, (minY + maxY) / 2);
    }
    /** The distance to the nearest wall; negative outside. */
    public double clearanceMetres(Vector point) {
        return Math.min(Math.min(point.x() - minX, maxX - point.x()), Math.min(point.y() - minY, maxY - point.y()));
    }
}
