package covey.motion.guard;

import covey.geometry.Vector;
import java.util.List;

/** A patch of floor that a robot's centre keeps to: from where it is, out to two tips. The corners may coincide. */
public record Triangle(Vector origin, Vector tip, Vector otherTip) {
    public static Triangle at(Vector point) {
        return new Triangle(point, point, point);
    }

    private boolean surrounds(double x, double y) {
        double one = side(origin, tip, x, y);
        double two = side(tip, otherTip, x, y);
        double three = side(otherTip, origin, x, y);
        return (one > 0 && two > 0 && three > 0) || (one < 0 && two < 0 && three < 0);
    }

    /** 0 inside. */
    public double metresTo(double x, double y) {
        if (surrounds(x, y)) {
            return 0;
        }
        return Math.sqrt(Math.min(
                squaredToSegment(origin, tip, x, y),
                Math.min(squaredToSegment(tip, otherTip, x, y), squaredToSegment(otherTip, origin, x, y))));
    }

    public double metresTo(Vector point) {
        return metresTo(point.x(), point.y());
    }

    /** Whether a robot that means to keep to it may be at this point. */
    public boolean holds(double x, double y) {
        double squared = Margins.TRACKING_METRES * Margins.TRACKING_METRES;
        return surrounds(x, y)
                || squaredToSegment(origin, tip, x, y) <= squared
                || squaredToSegment(otherTip, origin, x, y) <= squared
                || squaredToSegment(tip, otherTip, x, y) <= squared;
    }

    public boolean isPoint() {
        return origin.equals(tip) && origin.equals(otherTip);
    }

    /** Two triangles are nearest at a corner of one, unless their edges cross. */
    public double metresTo(Triangle other) {
        return isCrossedBy(other.origin, other.tip) || isCrossedBy(other.origin, other.otherTip)
                ? 0
                : Math.min(metresToCorners(other), other.metresToCorners(this));
    }

    private double metresToCorners(Triangle other) {
        return Math.min(metresTo(other.origin), Math.min(metresTo(other.tip), metresTo(other.otherTip)));
    }

    private boolean isCrossedBy(Vector from, Vector to) {
        return cross(origin, tip, from, to) || cross(origin, otherTip, from, to);
    }

    private static boolean cross(Vector one, Vector other, Vector from, Vector to) {
        return side(one, other, from.x(), from.y()) * side(one, other, to.x(), to.y()) < 0
                && side(from, to, one.x(), one.y()) * side(from, to, other.x(), other.y()) < 0;
    }

    /** How far the other's tips reach out of this one. */
    public double metresToTips(Triangle other) {
        return Math.max(metresTo(other.tip), metresTo(other.otherTip));
    }

    double farthestMetres(Vector point) {
        return Math.max(origin.distanceTo(point), Math.max(tip.distanceTo(point), otherTip.distanceTo(point)));
    }

    /** With its tips carried on. */
    public Triangle extended(Vector travel) {
        return travel.norm() == 0 ? this : new Triangle(origin, tip.plus(travel), otherTip.plus(travel));
    }

    Vector middle() {
        return origin.times(0.5).plusScaled(0.25, tip.plus(otherTip));
    }

    private static double side(Vector from, Vector to, double x, double y) {
        return (to.x() - from.x()) * (y - from.y()) - (to.y() - from.y()) * (x - from.x());
    }

    /** To the nearest point of a path of straight legs. */
    public static double metresToPath(List<Vector> path, double x, double y) {
        double squared = Double.POSITIVE_INFINITY;
        for (int index = 1; index < path.size(); index++) {
            squared = Math.min(squared, squaredToSegment(path.get(index - 1), path.get(index), x, y));
        }
        return Math.sqrt(squared);
    }

    private static double squaredToSegment(Vector from, Vector to, double x, double y) {
        double alongX = to.x() - from.x();
        double alongY = to.y() - from.y();
        double squared = alongX * alongX + alongY * alongY;
        double share = squared == 0
                ? 0
                : Math.max(0, Math.min(1, ((x - from.x()) * alongX + (y - from.y()) * alongY) / squared));
        double offX = from.x() + share * alongX - x;
        double offY = from.y() + share * alongY - y;
        return offX * offX + offY * offY;
    }
}
