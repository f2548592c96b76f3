package covey.fleet.file;

import covey.fleet.Fleet;
import covey.geometry.Vector;
import covey.input.BadInputException;
import covey.input.Section;
import covey.input.Table;
import covey.input.TextFile;
import covey.input.Value;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** A list of places: a table with columns x, y and perhaps z, YAML with {@code places}, or the start positions in a Crazyswarm file. */
public final class PlacesFile {
    private PlacesFile() {}

    public static List<Vector> read(Path file) {
        return parse(file.toString(), TextFile.read(file));
    }

    /** The name's ending says which kind it is. */
    public static List<Vector> parse(String name, String text) {
        List<Vector> places = name.toLowerCase(Locale.ROOT).matches(".*\\.(ya?ml|json)")
                ? fromYaml(Value.parse(name, text))
                : fromTable(name, text);
        if (places.isEmpty()) {
            throw new BadInputException(name, 1, "there are no places. Give one for each robot.");
        }
        return places;
    }

    private static List<Vector> fromYaml(Value root) {
        if (root.isList()) {
            return root.list().stream().map(Value::vector).toList();
        }
        Value listed = root.find("crazyflies");
        Value named = root.find("robots");
        if (listed != null || named != null) {
            return startPositions(
                    listed != null
                            ? listed.list()
                            : Objects.requireNonNull(named).entries().stream()
                                    .map(Map.Entry::getValue)
                                    .toList());
        }
        Section file = root.section("places", "version");
        file.requireVersion(1);
        return file.list("places").stream().map(Value::vector).toList();
    }

    private static List<Vector> fromTable(String name, String text) {
        Table.requireAtMost(Fleet.MOST_ROBOTS, name, text);
        Table table = Table.parse(name, text, List.of("x", "y"), 2);
        boolean hasHeight = table.columns().contains("z");
        for (String column : table.columns()) {
            if (!hasHeight && column.matches("(pos(ition)?[ _.]?z|z|height|alt(itude)?|elevation|up)([\\W_].*)?")) {
                throw new BadInputException(
                        name,
                        1,
                        "the column '" + column + "' would be ignored. Name it z and give it in metres, or remove it.");
            }
            if (column.matches("_*(t|time(stamp)?|seconds|frame|duration)([\\s_(\\[].*)?")) {
                throw new BadInputException(
                        name,
                        1,
                        "it has the column '" + column
                                + "', so it is a track over time, not a list of places. Give one row for each place, or use the track's points as 'waypoints'.");
            }
        }
        return table.rows().stream()
                .map(row -> hasHeight
                        ? Vector.of(row.number("x"), row.number("y"), row.number("z"))
                        : Vector.of(row.number("x"), row.number("y")))
                .toList();
    }

    /** Of Crazyswarm or Crazyswarm2, leaving out robots that are switched off. */
    private static List<Vector> startPositions(List<Value> robots) {
        List<Vector> places = new ArrayList<>();
        for (Value robot : robots) {
            Value enabled = robot.find("enabled");
            if (enabled == null || enabled.flag()) {
                places.add(Stream.of("initialPosition", "initial_position")
                        .flatMap(key -> Stream.ofNullable(robot.find(key)))
                        .findFirst()
                        .orElseThrow(
                                () -> robot.wrong("this robot has no 'initial_position' or 'initialPosition'. Add it."))
                        .vector(3));
            }
        }
        return places;
    }
}
