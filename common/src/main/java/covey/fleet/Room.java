package covey.fleet;

import covey.geometry.Vector;
import covey.input.Section;
import covey.input.Value;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What stands on the floor besides the robots.
 *
 * @param posts every landmark's, by id, whether or not its place is known
 */
public record Room(Map<String, Post> posts, List<Obstacle> obstacles) {
    private static final int MOST_OBSTACLES = 200;
    private static final int MOST_CORNERS = 100;

    /** The standard deviation is that of the landmark's {@code at}, along each axis. */
    public record Post(double stdMetres, double diameterMetres) {}

    /** Everything within the radius of a point, or of the polygon with these corners. */
    public record Obstacle(List<Vector> corners, double radiusMetres) {}

    static Room read(Section file, Model model) {
        Map<String, Post> posts = new LinkedHashMap<>();
        boolean real = model == Model.ROMI;
        for (Value value : file.list("landmarks")) {
            Section landmark = landmark(value);
            posts.put(
                    landmark.required("id").id(),
                    new Post(
                            landmark.between("std_m", 0, 10, real ? 0.02 : 0),
                            landmark.between("diameter_m", 0, 10, real ? 0.1 : 0)));
        }
        return new Room(Collections.unmodifiableMap(posts), obstacles(file, model));
    }

    private static List<Obstacle> obstacles(Section file, Model model) {
        return listed(file, model).stream()
                .map(value -> obstacle(value.section("at", "radius", "corners")))
                .toList();
    }

    static List<Value> listed(Section file, Model model) {
        List<Value> listed = file.list("obstacles");
        if (!listed.isEmpty() && model != Model.ROMI) {
            throw file.required("obstacles")
                    .wrong("only wheeled robots go round things. Write 'model: romi', or remove them.");
        }
        if (listed.size() > MOST_OBSTACLES) {
            throw file.required("obstacles")
                    .wrong("there are " + listed.size() + " obstacles. Give at most " + MOST_OBSTACLES + ".");
        }
        return listed;
    }

    static Obstacle obstacle(Section given) {
        if (given.has("corners") == (given.has("at") || given.has("radius"))) {
            throw given.wrong("an obstacle is round or has corners. Give 'at' and 'radius', or 'corners'.");
        }
        if (!given.has("corners")) {
            return new Obstacle(
                    List.of(given.required("at").vector(2)),
                    given.required("radius").positive());
        }
        return new Obstacle(polygon(given.required("corners"), "obstacle", MOST_CORNERS), 0);
    }

    static List<Vector> polygon(Value given, String what, int mostCorners) {
        List<Vector> corners =
                given.list().stream().map(corner -> corner.vector(2)).toList();
        if (corners.size() < 3 || corners.size() > mostCorners) {
            throw given.wrong(
                    "this " + what + " has " + corners.size() + " corners. Give from 3 to " + mostCorners + ".");
        }
        if (!FloorPlan.isSimplePolygon(corners)) {
            throw given.wrong(
                    "this " + what + "'s edges cross, or it has no area. List its corners in order round it.");
        }
        return corners;
    }

    static Section landmark(Value value) {
        return value.section("id", "at", "tag", "std_m", "diameter_m", "tag_size_m");
    }
}
