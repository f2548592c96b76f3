package covey.room;

import covey.geometry.Vector;
import java.util.List;
import java.util.Map;

/**
 * What stands on the floor besides the robots.
 *
 * @param posts every landmark's, by id, whether or not its place is known
 */
public record Room(Map<String, Post> posts, List<Obstacle> obstacles) {

    /** The standard deviation is that of the landmark's {@code at}, along each axis. */
    public record Post(double stdMetres, double diameterMetres) {}

    /** Everything within the radius of a point, or of the polygon with these corners. */
    public record Obstacle(List<Vector> corners, double radiusMetres) {}
}
