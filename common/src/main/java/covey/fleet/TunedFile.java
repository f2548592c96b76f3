package covey.fleet;

import static java.util.Objects.requireNonNull;

import covey.geometry.Matrix;
import covey.input.Document;
import covey.input.Numbers;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.DumperOptions.FlowStyle;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/** A fleet file with other steps and links, and all else as it was typed. */
public final class TunedFile {
    private static final Set<String> NAME_KEYS =
            Set.of("id", "name", "from", "to", "between", "robot", "leave", "join");
    private static final MathContext DIGITS = new MathContext(6, RoundingMode.CEILING);

    private final Fleet fleet;
    private final MappingNode root;

    /** Without links, the file's own are kept. */
    public TunedFile(Fleet fleet, double stepFactor, @Nullable List<Link> links) {
        this.fleet = fleet;
        root = (MappingNode) Document.compose(fleet.name(), fleet.text());
        MappingNode gains = get(root, "gains") instanceof MappingNode given ? given : mapping();
        put(gains, "alpha", rounded(stepFactor * fleet.rules().gains().alpha()));
        put(root, "gains", gains);
        List<Node> robots = ((SequenceNode) requireNonNull(get(root, "robots"))).getValue();
        for (int index = 0; index < robots.size(); index++) {
            RobotSpec robot = fleet.robots().get(index);
            if (robots.get(index) instanceof MappingNode entry && get(entry, "alpha") != null && !robot.beacon()) {
                put(entry, "alpha", rounded(stepFactor * robot.alpha()));
            }
        }
        if (links != null) {
            put(
                    root,
                    "links",
                    new SequenceNode(
                            Tag.SEQ, links.stream().<Node>map(TunedFile::link).toList(), FlowStyle.BLOCK));
        }
    }

    private static MappingNode link(Link link) {
        MappingNode node = mapping();
        put(node, "from", name(link.from()));
        put(node, "to", name(link.to()));
        put(node, "probability", rounded(link.probability()));
        Matrix weight = link.weight();
        if (weight != null) {
            put(
                    node,
                    "weight",
                    row(IntStream.range(0, weight.rows())
                            .mapToObj(
                                    index -> row(Arrays.stream(weight.row(index).toArray())
                                            .mapToObj(entry -> number(BigDecimal.valueOf(entry)))))));
        }
        return node;
    }

    /** Only the comment at the top of the file is carried over. */
    public String yaml() {
        DumperOptions style = new DumperOptions();
        style.setSplitLines(false);
        style.setIndicatorIndent(2);
        style.setIndentWithIndicator(true);
        StringWriter text = new StringWriter();
        fleet.text()
                .lines()
                .takeWhile(line -> line.startsWith("#"))
                .forEach(line -> text.append(line).append('\n'));
        new Yaml(style).serialize(root, text);
        return text.toString();
    }

    /** The same as maps, lists, numbers and text, for writing as JSON. */
    public @Nullable Object plain() {
        return plain(root, false);
    }

    private static @Nullable Object plain(Node node, boolean isName) {
        if (node instanceof MappingNode mapping) {
            Map<String, @Nullable Object> entries = new LinkedHashMap<>();
            mapping.getValue()
                    .forEach(entry ->
                            entries.put(key(entry), plain(entry.getValueNode(), NAME_KEYS.contains(key(entry)))));
            return entries;
        }
        if (node instanceof SequenceNode sequence) {
            return sequence.getValue().stream().map(item -> plain(item, isName)).toList();
        }
        String text = ((ScalarNode) node).getValue();
        Double number = Numbers.parse(text);
        if (node.getTag().equals(Tag.NULL)) {
            return null;
        }
        if (isName) {
            return text;
        }
        if (number != null) {
            return new BigDecimal(
                    BigDecimal.valueOf(number).stripTrailingZeros().toPlainString());
        }
        return node.getTag().equals(Tag.BOOL) ? Boolean.valueOf(text.matches("(?i)true|yes|on")) : text;
    }

    private static String key(NodeTuple entry) {
        return ((ScalarNode) entry.getKeyNode()).getValue().strip().toLowerCase(Locale.ROOT);
    }

    private static @Nullable Node get(MappingNode mapping, String key) {
        return mapping.getValue().stream()
                .filter(entry -> key(entry).equals(key))
                .map(NodeTuple::getValueNode)
                .findFirst()
                .orElse(null);
    }

    private static void put(MappingNode mapping, String key, Node value) {
        if (get(mapping, key) == null) {
            mapping.getValue().add(new NodeTuple(name(key), value));
        }
        mapping.getValue()
                .replaceAll(entry -> key(entry).equals(key) ? new NodeTuple(entry.getKeyNode(), value) : entry);
    }

    private static MappingNode mapping() {
        return new MappingNode(Tag.MAP, new ArrayList<>(), FlowStyle.FLOW);
    }

    private static Node row(Stream<Node> items) {
        return new SequenceNode(Tag.SEQ, items.toList(), FlowStyle.FLOW);
    }

    private static Node name(String text) {
        return new ScalarNode(Tag.STR, text, null, null, DumperOptions.ScalarStyle.PLAIN);
    }

    private static Node rounded(double value) {
        return number(BigDecimal.valueOf(value).round(DIGITS));
    }

    private static Node number(BigDecimal value) {
        String text = value.stripTrailingZeros().toPlainString();
        return new ScalarNode(
                text.contains(".") ? Tag.FLOAT : Tag.INT, text, null, null, DumperOptions.ScalarStyle.PLAIN);
    }
}
