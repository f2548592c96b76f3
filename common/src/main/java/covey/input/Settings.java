package covey.input;

import static java.util.Objects.requireNonNull;

import java.io.StringWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/** Values that are given by dotted keys, in place of a document's own. An entry of a list is named by its id, or by its place from 1. */
public final class Settings {
    /** Begins the name of a value that stands in no file. */
    static final String ORIGIN = "Setting ";

    private static final int MOST_LEVELS = 10;

    private Settings() {}

    /** From words like {@code gains.alpha=0.1}. Of two for one key, the later holds. */
    public static Map<String, String> of(List<String> assignments) {
        Map<String, String> settings = new LinkedHashMap<>();
        for (String assignment : assignments) {
            String[] parts = assignment.split("=", 2);
            if (parts.length < 2 || parts[0].isBlank()) {
                throw new BadInputException(
                        "'" + assignment + "' sets nothing. Write KEY=VALUE, like gains.alpha=0.1.");
            }
            settings.remove(parts[0].strip());
            settings.put(parts[0].strip(), parts[1].strip());
        }
        return settings;
    }

    /** Each value is YAML. An empty one, or null, leaves the key out. */
    public static Value applied(Value document, Map<String, String> settings) {
        Node root = document.node();
        for (Map.Entry<String, String> setting : settings.entrySet()) {
            String name = ORIGIN + setting.getKey() + "=" + setting.getValue();
            List<String> path = List.of(setting.getKey().split("\\.", -1));
            if (path.contains("") || path.size() > MOST_LEVELS) {
                throw new BadInputException(name + ": that is no key. Write one like gains.alpha.");
            }
            Mark mark = new Mark(name, 0, 0, 0, new int[0], 0);
            Node value = setting.getValue().isBlank() ? null : marked(Document.compose(name, setting.getValue()), mark);
            root = requireNonNull(
                    with(root, path, value == null || value.getTag().equals(Tag.NULL) ? null : value, mark));
        }
        return document.with(root);
    }

    public static String textOf(Value document) {
        StringWriter text = new StringWriter();
        new Yaml().serialize(document.node(), text);
        return text.toString();
    }

    private static Node marked(Node node, Mark mark) {
        if (node instanceof SequenceNode list) {
            return list(list.getValue().stream().map(item -> marked(item, mark)).toList(), mark, list.getFlowStyle());
        }
        if (node instanceof MappingNode map) {
            return map(
                    map.getValue().stream()
                            .map(entry ->
                                    new NodeTuple(marked(entry.getKeyNode(), mark), marked(entry.getValueNode(), mark)))
                            .toList(),
                    mark,
                    map.getFlowStyle());
        }
        return new ScalarNode(
                node.getTag(), ((ScalarNode) node).getValue(), mark, mark, ((ScalarNode) node).getScalarStyle());
    }

    /** Nodes on the way are copied, since an alias may share them. */
    private static @Nullable Node with(@Nullable Node node, List<String> path, @Nullable Node value, Mark mark) {
        if (path.isEmpty()) {
            return value;
        }
        List<String> rest = path.subList(1, path.size());
        if (node instanceof SequenceNode list) {
            List<Node> items = new ArrayList<>(list.getValue());
            int index = indexIn(items, path.get(0), mark);
            Node item = with(items.remove(index), rest, value, mark);
            items.addAll(index, Stream.ofNullable(item).toList());
            return list(items, list.getStartMark(), list.getFlowStyle());
        }
        if (node instanceof ScalarNode scalar && !scalar.getTag().equals(Tag.NULL)) {
            throw new BadInputException(mark.getName() + ": '" + scalar.getValue() + "' is a single value, with no '"
                    + path.get(0) + "' in it.");
        }
        List<NodeTuple> entries = new ArrayList<>(node instanceof MappingNode map ? map.getValue() : List.of());
        int index = IntStream.range(0, entries.size())
                .filter(at -> textOf(entries.get(at).getKeyNode()).equals(path.get(0)))
                .findFirst()
                .orElseGet(() -> IntStream.range(0, entries.size())
                        .filter(at -> textOf(entries.get(at).getKeyNode()).equalsIgnoreCase(path.get(0)))
                        .findFirst()
                        .orElse(entries.size()));
        NodeTuple old = index < entries.size() ? entries.remove(index) : null;
        Node inner =
                old == null && value == null ? null : with(old == null ? null : old.getValueNode(), rest, value, mark);
        if (inner != null) {
            entries.add(
                    index,
                    new NodeTuple(
                            old == null
                                    ? new ScalarNode(Tag.STR, path.get(0), mark, mark, DumperOptions.ScalarStyle.PLAIN)
                                    : old.getKeyNode(),
                            inner));
        }
        return node instanceof MappingNode map
                ? map(entries, map.getStartMark(), map.getFlowStyle())
                : map(entries, mark, DumperOptions.FlowStyle.FLOW);
    }

    private static int indexIn(List<Node> items, String name, Mark mark) {
        return IntStream.range(0, items.size())
                .filter(at -> items.get(at) instanceof MappingNode map
                        && map.getValue().stream()
                                .anyMatch(entry -> textOf(entry.getKeyNode()).equalsIgnoreCase("id")
                                        && textOf(entry.getValueNode()).equals(name)))
                .findFirst()
                .orElseGet(() -> IntStream.range(0, items.size())
                        .filter(at -> name.equals(String.valueOf(at + 1)))
                        .findFirst()
                        .orElseThrow(() -> new BadInputException(mark.getName() + ": that list has no '" + name
                                + "'. Name an entry by its id, or by its place from 1 to " + items.size() + ".")));
    }

    private static String textOf(Node node) {
        return node instanceof ScalarNode scalar ? scalar.getValue().strip() : "";
    }

    private static Node list(List<Node> items, Mark mark, DumperOptions.FlowStyle style) {
        return new SequenceNode(Tag.SEQ, true, items, mark, mark, style);
    }

    private static Node map(List<NodeTuple> entries, Mark mark, DumperOptions.FlowStyle style) {
        return new MappingNode(Tag.MAP, true, entries, mark, mark, style);
    }
}
