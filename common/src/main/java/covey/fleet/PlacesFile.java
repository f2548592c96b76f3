package covey.fleet;

import covey.geometry.Vector;
import covey.input.BadInputException;
import covey.input.Section;
import covey.input.Table;
import covey.input.TextFile;
import covey.input.Value;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** A list of places: a table with columns x, y and perhaps z, or YAML with {@code places}. */
public final class PlacesFile {
    private PlacesFile() {}

    public static List<Vector> read(Path file) {
        return parse(file.toString(), TextFile.read(file));
    }

    /** The name's ending says which kind it is. */
    public static List<Vector> parse(String name, String text) {
        List<Vector> places = name.toLowerCase(Locale.ROOT).matches(".*\\.(ya?ml|json)")
                ? fromYaml(Value.parse(name, text))
                : fromTable(Table.parse(name, text, "x", "y"));
        if (places.isEmpty()) {
            throw new BadInputException(name, 1, "there are no places. Give one for each robot.");
        }
        return places;
    }

    private static List<Vector> fromYaml(Value root) {
        if (root.isList()) {
            return root.list().stream().map(Value::vector).toList();
        }
        Section file = root.section("places", "version");
        file.requireVersion(1);
        return file.list("places").stream().map(Value::vector).toList();
    }

    private static List<Vector> fromTable(Table table) {
        return table.rows().stream()
                .map(row -> table.has("z")
                        ? Vector.of(row.number("x"), row.number("y"), row.number("z"))
                        : Vector.of(row.number("x"), row.number("y")))
                .toList();
    }
}
