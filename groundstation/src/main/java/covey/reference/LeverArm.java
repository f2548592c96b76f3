package covey.reference;

import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;

/**
 * A pose that is fixed to a knot, by the dead reckoning between the two. Floats, since an hour of a large fleet has millions.
 *
 * @param column the knot's among the unknowns
 * @param seconds how far apart in time the two are
 */
record LeverArm(int column, float x, float y, float turnRadians, float seconds) {
    Pose pose(double[] values) {
        return new Pose(Vector.of(values[column], values[column + 1]), Rotation.ofRadians(values[column + 2]))
                .then(new Pose(Vector.of(x, y), Rotation.ofRadians(turnRadians)));
    }

    /** Adds the derivatives of a quantity that has these with respect to the lever's end, which is at that position. */
    void derive(Jacobian row, double[] values, Vector position, Vector byPosition, double byHeading) {
        Vector arm = position.minus(Vector.of(values[column], values[column + 1]));
        row.add(column, byPosition.x());
        row.add(column + 1, byPosition.y());
        row.add(column + 2, byHeading + byPosition.dot(arm.left()));
    }
}
