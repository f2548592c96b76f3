package covey.fleet;

import covey.geometry.Rotation;
import covey.geometry.Vector;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The built-in formations, for any number of robots. They face along x, with neighbours one unit apart. */
public enum Shape {
    /** Side by side. */
    LINE,
    /** One behind another. */
    COLUMN,
    WEDGE,
    CIRCLE,
    GRID,
    /** Along the edges of a regular polygon, corners first. */
    POLYGON;

    /** Places about the origin; {@code sides} matters to the polygon alone. */
    List<Vector> places(int count, int sides) {
        int columns = (int) Math.ceil(Math.sqrt(count));
        return switch (this) {
            case LINE -> centred(count, i -> Vector.of(0, i));
            case COLUMN -> centred(count, i -> Vector.of(-i, 0));
            case WEDGE ->
                centred(
                        count,
                        i -> Rotation.ofDegrees(i % 2 == 0 ? 150 : -150)
                                .direction()
                                .times(Math.floorDiv(i + 1, 2)));
            case GRID -> centred(count, i -> Vector.of(i % columns, Math.floorDiv(i, columns)));
            case CIRCLE -> polygon(count, count);
            case POLYGON -> polygon(count, Math.min(sides, count));
        };
    }

    private static List<Vector> centred(int count, IntFunction<Vector> place) {
        List<Vector> places = IntStream.range(0, count).mapToObj(place).toList();
        Vector mean = Vector.mean(places);
        return places.stream().map(each -> each.minus(mean)).toList();
    }

    private static List<Vector> polygon(int count, int sides) {
        if (count == 1) {
            return List.of(Vector.zero(2));
        }
        double radius = Math.ceil((double) count / sides) / (2 * StrictMath.sin(Math.PI / sides));
        List<Vector> places = new ArrayList<>();
        for (int side = 0; side < sides; side++) {
            Vector from = Rotation.ofDegrees(360.0 * side / sides).direction().times(radius);
            Vector to =
                    Rotation.ofDegrees(360.0 * (side + 1) / sides).direction().times(radius);
            int onSide = count / sides + (side < count % sides ? 1 : 0);
            for (int i = 0; i < onSide; i++) {
                places.add(from.plusScaled((double) i / onSide, to.minus(from)));
            }
        }
        return places;
    }
}
