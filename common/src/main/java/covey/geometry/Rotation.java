package covey.geometry;

/** A counter-clockwise turn in the x-y plane. It stores cosine and sine, so it cannot wrap wrongly. */
public record Rotation(double cos, double sin) {
    public static final Rotation NONE = new Rotation(1, 0);

    public static Rotation ofRadians(double radians) {
        return Trigonometry.rotation(radians);
    }

    public static Rotation ofDegrees(double degrees) {
        return ofRadians(Math.toRadians(degrees));
    }

    /** The turn from the x axis to the vector. */
    public static Rotation toward(Vector vector) {
        return normalized(vector.x(), vector.y());
    }

    private static Rotation normalized(double x, double y) {
        double length = Math.sqrt(x * x + y * y);
        return length == 0 ? NONE : new Rotation(x / length, y / length);
    }

    /** Between -π and π. */
    public double radians() {
        return Trigonometry.atan2(sin, cos);
    }

    public Rotation plus(Rotation other) {
        return normalized(cos * other.cos - sin * other.sin, sin * other.cos + cos * other.sin);
    }

    public Rotation minus(Rotation other) {
        return plus(other.inverse());
    }

    public Rotation inverse() {
        return new Rotation(cos, -sin);
    }

    /** The unit vector that the x axis is turned to. */
    public Vector direction() {
        return new Vector(cos, sin);
    }

    /** Turns the first two coordinates and keeps any others. */
    public Vector rotate(Vector vector) {
        return vector.dimension() < 2
                ? vector
                : vector.withPlanar(cos * vector.x() - sin * vector.y(), sin * vector.x() + cos * vector.y());
    }
}
