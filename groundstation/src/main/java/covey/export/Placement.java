package covey.export;

import covey.geometry.Pose;
import covey.geometry.Vector;

/** A pose as other tools want it: three coordinates, and a quaternion for the turn about the vertical. */
record Placement(Point position, Quaternion orientation) {
    record Point(double x, double y, double z) {}

    record Quaternion(double x, double y, double z, double w) {}

    static Placement of(Pose pose) {
        Vector point = pose.position().resized(3);
        double half = pose.heading().radians() / 2;
        return new Placement(
                new Point(point.x(), point.y(), point.get(2)), new Quaternion(0, 0, Math.sin(half), Math.cos(half)));
    }
}
