package covey.input;

import static java.util.Objects.requireNonNull;

import java.io.StringWriter;
import java.math.BigDecimal;
import java.util.ArrayList;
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

/** Changes values in a document by their keys, and leaves the rest as it was typed. An entry of a list is named by its id, or by its place from 1. */
public final class YamlEditor {
    /** Begins the name of a value that stands in no file. */
    static final String ORIGIN = "Setting ";

    private final Value document;
    private Node root;

    public YamlEditor(Value document) {
        this.document = document;
        root = document.node();
    }

    /** Takes text, numbers, lists and maps. Null leaves the key out. */
    public YamlEditor set(@Nullable Object value, String... path) {
        Mark mark = markOf(ORIGIN + String.join(".", path));
        root = requireNonNull(with(root, List.of(path), value == null ? null : nodeOf(value, mark), mark));
        return this;
    }

    public YamlEditor remove(String... path) {
        return set(null, path);
    }

    /** Errors in the value are given under this name. */
    void setYaml(List<String> path, String text, String name) {
        Mark mark = markOf(name);
        Node value = text.isBlank() ? null : marked(Document.compose(name, text), mark);
        root = requireNonNull(with(root, path, value == null || value.getTag().equals(Tag.NULL) ? null : value, mark));
    }

    public Value document() {
        return document.with(root);
    }

    /** Without comments. */
    public String text() {
        DumperOptions style = new DumperOptions();
        style.setSplitLines(false);
        style.setIndicatorIndent(2);
        style.setIndentWithIndicator(true);
        StringWriter text = new StringWriter();
        new Yaml(style).serialize(root, text);
        return text.toString();
    }

    private static Mark markOf(String name) {
        return new Mark(name, 0, 0, 0, new int[0], 0);
    }

    /** A list of maps has one on each line. */
    private static Node nodeOf(Object value, Mark mark) {
        if (value instanceof Map<?, ?> entries) {
            return map(
                    entries.entrySet().stream()
                            .map(entry -> new NodeTuple(nodeOf(entry.getKey(), mark), nodeOf(entry.getValue(), mark)))
                            .toList(),
                    mark,
                    DumperOptions.FlowStyle.FLOW);
        }
        if (value instanceof List<?> items) {
            return list(
                    items.stream().map(item -> nodeOf(item, mark)).toList(),
                    mark,
                    items.stream().anyMatch(Map.class::isInstance)
                            ? DumperOptions.FlowStyle.BLOCK
                            : DumperOptions.FlowStyle.FLOW);
        }
        String text = value instanceof Number
                ? new BigDecimal(value.toString()).stripTrailingZeros().toPlainString()
                : value.toString();
        Tag numberTag = text.contains(".") ? Tag.FLOAT : Tag.INT;
        return new ScalarNode(
                value instanceof Number ? numberTag : Tag.STR, text, mark, mark, DumperOptions.ScalarStyle.PLAIN);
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
