package covey.geometry;

/** Rotations in space, as x, y, z and w. */
public final class Quaternions {
    private Quaternions() {}

    public static Vector rotate(Vector quaternion, Vector point) {
        Vector unit = quaternion.unit();
        Vector twice = cross(unit, point).times(2);
        return point.plusScaled(unit.get(3), twice).plus(cross(unit, twice));
    }

    private static Vector cross(Vector a, Vector b) {
        return Vector.of(
                a.y() * b.get(2) - a.get(2) * b.y(),
                a.get(2) * b.x() - a.x() * b.get(2),
                a.x() * b.y() - a.y() * b.x());
    }
}
