package covey.fleet;

import static java.util.Objects.requireNonNullElse;

import covey.geometry.Vector;
import covey.input.Section;
import covey.input.Value;
import java.util.List;

/**
 * An obstacle of the simulated world that walks along a path once, and then stands.
 *
 * @param shape where it starts
 * @param path the offsets from there that it passes, in metres
 * @param speed in m/s
 */
public record Walker(Room.Obstacle shape, List<Vector> path, double speed) {
    private static final double STROLLING_SPEED = 0.5;
    private static final double PERSON_RADIUS_METRES = 0.2;

    /** The path is empty for an obstacle that stands. A disc with no {@code at} starts where its path does. */
    static Walker read(Value value) {
        Section given = value.section("at", "radius", "corners", "path", "speed");
        List<Vector> points =
                given.list("path").stream().map(point -> point.vector(2)).toList();
        if (points.isEmpty()) {
            if (given.has("speed")) {
                throw given.required("speed")
                        .wrong("this obstacle has nowhere to walk. Give it a 'path', or remove 'speed'.");
            }
            return new Walker(Room.obstacle(given), List.of(), 0);
        }
        Room.Obstacle shape = given.has("corners")
                ? Room.obstacle(given)
                : new Room.Obstacle(
                        List.of(requireNonNullElse(given.vector("at", 2), points.get(0))),
                        given.positive("radius", PERSON_RADIUS_METRES));
        Vector start = Vector.mean(shape.corners());
        return new Walker(
                shape,
                points.stream().map(point -> point.minus(start)).toList(),
                given.between("speed", 0.01, 5, STROLLING_SPEED));
    }
}
