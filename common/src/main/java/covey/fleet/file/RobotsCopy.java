package covey.fleet.file;

import static java.util.Objects.requireNonNull;

import covey.fleet.Fleet;
import covey.input.Value;
import covey.input.YamlEditor;
import covey.room.Arena;
import covey.storage.Digest;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The fleet file as robots carry it: without comments, the formation and script that are the station's business, or the simulator's world. Only the script's changes of links stay. A controller or a rule is there as its classes, and a map as its cells. */
public record RobotsCopy(String text) {
    public static RobotsCopy of(Fleet fleet) {
        Value file = Value.parse(fleet.name(), fleet.text());
        YamlEditor copy = new YamlEditor(file).remove("formation").remove("world");
        Value script = file.find("script");
        List<Value> steps = fleet.relinks().isEmpty() || script == null ? List.of() : script.list();
        if (steps.isEmpty()) {
            copy.remove("script");
        }
        for (int place = steps.size(); place > 0; place--) {
            if (steps.get(place - 1).find("links") == null) {
                copy.remove("script", String.valueOf(place));
            }
        }
        Stream.ofNullable(fleet.controller()).forEach(code -> copy.set(CodeSection.forRobots(code), "controller"));
        Stream.ofNullable(fleet.rule()).forEach(code -> copy.set(CodeSection.forRobots(code), "rule"));
        Arena arena = fleet.rules().arena();
        // A robot leaves its cells as they came, since another Java may compress them differently.
        if (arena != null
                && arena.map() != null
                && !requireNonNull(file.find("arena", "map")).isList()) {
            copy.set(arena.map().packed(), "arena", "map");
        }
        return new RobotsCopy(copy.text());
    }

    /**
     * Tells whether a robot and its station have the same one. It leaves out what the station sends with its orders. A user's code
     * counts by its source, since compilers differ.
     */
    public String digest() {
        return digestOf(path -> !path.matches(
                "gains\\..*|robots\\.\\d+\\.goal.*|(controller|rule)\\.classes\\..*|script\\.\\d+\\.at\\."));
    }

    /** The same for the part that keeps a robot from touching anything. */
    public String safetyDigest() {
        return digestOf(
                path -> path.matches("(arena|obstacles|landmarks|chassis|safety)\\..*|robots\\.[^.]+\\.chassis\\..*"));
    }

    /** Of the values and their dotted keys, so that the order of keys and the style of the YAML make no difference. */
    private String digestOf(Predicate<String> counted) {
        Map<String, String> values = new TreeMap<>();
        addValues("", Value.parse("the robots' copy", text), values);
        values.keySet().removeIf(counted.negate());
        values.replaceAll((path, value) -> path.matches("(controller|rule)\\.parameters\\..*") ? "" : value);
        return Digest.of(values.toString()).substring(0, 12);
    }

    private static void addValues(String path, Value value, Map<String, String> values) {
        if (value.isMap()) {
            value.entries()
                    .forEach(entry -> addValues(
                            path + entry.getKey().text().toLowerCase(Locale.ROOT) + ".", entry.getValue(), values));
        } else if (value.isList()) {
            List<Value> items = value.list();
            IntStream.range(0, items.size()).forEach(index -> addValues(path + index + ".", items.get(index), values));
        } else {
            values.put(path, value.text());
        }
    }
}
