package covey.geometry;

/** A position in metres, in any dimension, and a heading in the x-y plane. */
public record Pose(Vector position, Rotation heading) {
    public static Pose at(Vector position) {
        return new Pose(position, Rotation.NONE);
    }

    public static Pose origin(int dimension) {
        return at(Vector.zero(dimension));
    }

    /** Where a point given in this pose's own frame lies in the outer frame. */
    public Vector toOuter(Vector point) {
        return position.plus(heading.rotate(point));
    }

    /** Where a point of the outer frame lies in this pose's own frame. */
    public Vector toOwn(Vector point) {
        return heading.inverse().rotate(point.minus(position));
    }

    /** This pose followed by a change given in its own frame. */
    public Pose then(Pose change) {
        return new Pose(toOuter(change.position), heading.plus(change.heading));
    }

    /** The change that leads from the other pose to this one. */
    public Pose relativeTo(Pose other) {
        return new Pose(other.toOwn(position), heading.minus(other.heading));
    }

    /** After covering a path, given in the frame half way through a steady turn. */
    public Pose advanced(Vector path, double turnRadians) {
        if (turnRadians == 0) {
            return new Pose(toOuter(path), heading);
        }
        Rotation half = Rotation.ofRadians(turnRadians / 2);
        Rotation midway = heading.plus(half);
        return new Pose(position.plus(midway.rotate(path)), midway.plus(half));
    }

    public Pose shifted(Vector offset) {
        return new Pose(position.plus(offset), heading);
    }

    public Pose turned(double radians) {
        return new Pose(position, heading.plus(Rotation.ofRadians(radians)));
    }

    /** This share of the way to the other pose, turning the shorter way. */
    public Pose toward(Pose other, double share) {
        return shifted(other.position.minus(position).times(share))
                .turned(share * other.heading.minus(heading).radians());
    }
}
