package covey.fleet.file;

import static java.util.Objects.requireNonNullElse;

import covey.fleet.Model;
import covey.geometry.Vector;
import covey.input.Section;
import covey.input.SourceFiles;
import covey.input.Value;
import covey.room.Arena;
import covey.room.FloorPlan;
import covey.room.OccupancyMap;
import covey.room.Room;
import covey.room.Walker;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Reads the arena, the obstacles and the landmarks' posts. */
final class RoomSection {
    private static final double PERSON_RADIUS_METRES = 0.2;

    private RoomSection() {}

    static Arena arena(Value value, SourceFiles files) {
        Section arena = value.section();
        if (Stream.of(arena.has("x") || arena.has("y"), arena.has("corners"), arena.has("map"))
                        .filter(given -> given)
                        .count()
                > 1) {
            throw value.wrong("an arena has one shape. Give 'x' and 'y', or 'corners', or 'map'.");
        }
        if (arena.has("corners")) {
            List<Vector> corners = polygon(arena.get("corners"), "arena");
            return Arena.round(corners, corners, null);
        }
        if (arena.has("map")) {
            OccupancyMap map = RosMapFile.read(arena.get("map"), files);
            return Arena.round(map.corners(), null, map);
        }
        Vector x = span(arena.get("x"));
        Vector y = span(arena.get("y"));
        return new Arena(x.x(), x.y(), y.x(), y.y());
    }

    private static Vector span(Value value) {
        Vector span = value.vector(2);
        if (span.x() >= span.y()) {
            throw value.wrong("this side of the arena has no length. Write [min, max].");
        }
        return span;
    }

    static Room read(Section file, Model model) {
        Map<String, Room.Post> posts = new LinkedHashMap<>();
        boolean real = model == Model.ROMI;
        for (Value value : file.list("landmarks")) {
            Section landmark = value.section();
            posts.put(
                    landmark.get("id").id(),
                    new Room.Post(landmark.number("std_m", real, 0), landmark.number("diameter_m", real, 0)));
        }
        return new Room(Collections.unmodifiableMap(posts), obstacles(file, model));
    }

    private static List<Room.Obstacle> obstacles(Section file, Model model) {
        return listed(file, model).stream()
                .map(value -> obstacle(value.section()))
                .toList();
    }

    static List<Value> listed(Section file, Model model) {
        List<Value> listed = file.list("obstacles");
        if (!listed.isEmpty() && model != Model.ROMI) {
            throw file.get("obstacles")
                    .wrong("only wheeled robots go round things. Write 'model: romi', or remove them.");
        }

        return listed;
    }

    static Room.Obstacle obstacle(Section given) {
        if (given.has("corners") == (given.has("at") || given.has("radius"))) {
            throw given.wrong("an obstacle is round or has corners. Give 'at' and 'radius', or 'corners'.");
        }
        if (!given.has("corners")) {
            return new Room.Obstacle(
                    List.of(given.get("at").vector(2)), given.get("radius").number());
        }
        return new Room.Obstacle(polygon(given.get("corners"), "obstacle"), 0);
    }

    static List<Vector> polygon(Value given, String what) {
        List<Vector> corners =
                given.list().stream().map(corner -> corner.vector(2)).toList();

        if (!FloorPlan.isSimplePolygon(corners)) {
            throw given.wrong(
                    "this " + what + "'s edges cross, or it has no area. List its corners in order round it.");
        }
        return corners;
    }

    /** The path is empty for an obstacle that stands. A disc with no {@code at} starts where its path does. */
    static Walker walker(Value value) {
        Section given = value.section();
        List<Vector> points =
                given.list("path").stream().map(point -> point.vector(2)).toList();
        if (points.isEmpty()) {
            if (given.has("speed")) {
                throw given.get("speed")
                        .wrong("this obstacle has a speed but no path. Give it a 'path', or remove 'speed'.");
            }
            return new Walker(obstacle(given), List.of(), 0);
        }
        Room.Obstacle shape = given.has("corners")
                ? obstacle(given)
                : new Room.Obstacle(
                        List.of(requireNonNullElse(given.vector("at", 2), points.get(0))),
                        given.number("radius", PERSON_RADIUS_METRES));
        Vector start = Vector.mean(shape.corners());
        return new Walker(
                shape, points.stream().map(point -> point.minus(start)).toList(), given.number("speed"));
    }
}
