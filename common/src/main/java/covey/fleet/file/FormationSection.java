package covey.fleet.file;

import covey.fleet.Fleet;
import covey.fleet.Formation;
import covey.fleet.Rules;
import covey.fleet.Shape;
import covey.fleet.Task;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.input.Section;
import covey.input.SourceFiles;
import covey.input.Value;
import covey.room.Arena;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a formation. */
public final class FormationSection {
    enum Facing {
        FIXED,
        TRAVEL
    }

    private FormationSection() {}

    /** Reads a formation from a fleet file, a file of its own or the station's API, which passes no files and so reads none. */
    public static Formation read(Value value, Rules rules, @Nullable SourceFiles files) {
        Section given = value.as(FleetKeys.FORMATION).section();
        given.requireVersion(1);
        if (rules.task() != Task.FORMATION) {
            throw value.wrong(
                    "only a fleet whose task is formation drives anywhere. Write 'task: formation' in its file.");
        }
        if (Stream.of("shape", "places", "file").filter(given::has).count() != 1) {
            throw value.wrong(
                    "a formation takes its places from only one key. Give one of 'shape', 'places' and 'file'.");
        }
        if (given.has("spacing") && given.has("radius")) {
            throw value.wrong("spacing and radius both set the size. Keep one.");
        }
        int dimension = rules.dimension();
        Shape shape =
                given.optional("shape").map(name -> name.choice(Shape.class)).orElse(null);
        if (shape != null && dimension < 2) {
            throw value.wrong("shapes need two dimensions. List the 'places'.");
        }
        Arena arena = rules.arena();
        Vector at = given.optional("at")
                .map(point -> point(point, dimension))
                .orElse(
                        arena == null || shape == null
                                ? Vector.zero(dimension)
                                : arena.centre().resized(dimension));
        List<Vector> own = shape == null ? ownPlaces(given, dimension, files) : List.of();
        if (own.size() > Fleet.MOST_ROBOTS) {
            throw value.wrong("there are too many places. Give at most " + Fleet.MOST_ROBOTS + ".");
        }
        return new Formation(
                shape,
                own,
                given.number("spacing"),
                given.optional("radius").map(Value::number).orElse(null),
                given.optional("sides").map(count -> count.whole()).orElse(Integer.MAX_VALUE),
                given.number("scale"),
                new Pose(at, Rotation.ofDegrees(given.number("turn_deg"))),
                given.list("waypoints").stream()
                        .map(point -> point(point, dimension))
                        .toList(),
                given.number("speed"),
                given.choice("facing", Facing.class) == Facing.TRAVEL,
                shape == null || given.has("at") || given.has("waypoints"));
    }

    private static List<Vector> ownPlaces(Section given, int dimension, @Nullable SourceFiles files) {
        if (given.has("file")) {
            if (files == null) {
                throw given.wrong(
                        "the station does not read files on behalf of an API caller. Send the 'places' themselves.");
            }
            Path file = files.folder().resolve(given.get("file").text());
            List<Vector> places = PlacesFile.parse(file.toString(), files.text(file));
            if (places.stream()
                    .anyMatch(place ->
                            !place.resized(dimension).resized(place.dimension()).equals(place))) {
                throw given.get("file")
                        .wrong("its places have more coordinates than the fleet's " + dimension
                                + ". Remove the last column.");
            }
            return places.stream().map(place -> place.resized(dimension)).toList();
        }
        if (given.list("places").isEmpty()) {
            throw given.wrong("there are no places. Give one for each robot.");
        }
        return given.list("places").stream()
                .map(point -> point(point, dimension))
                .toList();
    }

    /** A point on the floor serves a fleet of any higher dimension. */
    private static Vector point(Value value, int dimension) {
        return dimension > 2 && value.vector().dimension() == 2
                ? value.vector().resized(dimension)
                : value.vector(dimension);
    }
}
