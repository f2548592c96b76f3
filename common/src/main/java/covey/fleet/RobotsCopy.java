package covey.fleet;

import static java.util.Objects.requireNonNull;

import covey.input.Digest;
import covey.input.Document;
import covey.input.Value;
import java.io.StringWriter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;

/** The fleet file as robots carry it: without comments, the formation and script that are the station's business, or the simulator's world. A controller or a rule is there as its classes, and a map as its cells. */
public record RobotsCopy(String text) {
    public static RobotsCopy of(Fleet fleet) {
        MappingNode root = (MappingNode) Document.compose(fleet.name(), fleet.text());
        root.getValue().removeIf(entry -> isKey(entry, "formation|script|world"));
        replace(root, "controller", fleet.controller());
        replace(root, "rule", fleet.rule());
        Arena arena = fleet.rules().arena();
        // A robot leaves its cells as they came, since another Java may compress them differently.
        if (arena != null
                && arena.map() != null
                && !requireNonNull(Value.parse(fleet.name(), fleet.text()).find("arena", "map"))
                        .isList()) {
            replace(root, "arena", Map.of("map", arena.map().packed()));
        }
        return new RobotsCopy(serialized(root));
    }

    private static void replace(MappingNode root, String key, @Nullable ControllerSpec code) {
        if (code != null) {
            replace(root, key, code.forRobots());
        }
    }

    private static void replace(MappingNode root, String key, Map<String, ?> value) {
        root.getValue()
                .replaceAll(entry ->
                        isKey(entry, key) ? new NodeTuple(entry.getKeyNode(), new Yaml().represent(value)) : entry);
    }

    private static boolean isKey(NodeTuple entry, String names) {
        return ((ScalarNode) entry.getKeyNode()).getValue().strip().matches("(?i)" + names);
    }

    private static String serialized(MappingNode root) {
        StringWriter text = new StringWriter();
        new Yaml().serialize(root, text);
        return text.toString();
    }

    /**
     * Tells whether a robot and its station have the same one. It leaves out what the station sends with its orders. A user's code
     * counts by its source, since compilers differ.
     */
    public String digest() {
        return digestOf(path -> !path.matches("gains\\..*|robots\\.\\d+\\.goal.*|(controller|rule)\\.classes\\..*"));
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
