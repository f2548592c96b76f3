package covey.input;

import static java.util.Objects.requireNonNull;

import covey.geometry.Matrix;
import covey.geometry.Scalars;
import covey.geometry.Vector;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/** A part of a YAML or JSON document that knows where it stands. Scalars stay as typed until asked for. */
public final class Value {

    public static final Pattern ID = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_.-]{0,63}");

    private static final ValueType.ListOf ANY_LIST = new ValueType.ListOf(ValueType.Plain.ANY, 0, Integer.MAX_VALUE);

    /** Defaults are read for every robot, and parsing one costs more than the rest of that. */
    private static final Map<String, Node> DEFAULTS = new ConcurrentHashMap<>();

    private final String source;

    /** Dotted keys and places from 1, as {@code --set} takes them. It is empty for the whole document. */
    private final String path;

    private final ValueType type;
    private final Node node;

    private Value(String source, String path, ValueType type, Node node) {
        this.source = source;
        this.path = path;
        this.type = type;
        this.node = node;
    }

    public static Value parse(String source, String text) {
        return new Value(source, "", ValueType.Plain.ANY, Document.compose(source, text));
    }

    static Value defaultOf(Key key) {
        Node node =
                DEFAULTS.computeIfAbsent(requireNonNull(key.fallback()), text -> Document.compose("a default", text));
        return new Value("the defaults", key.name(), key.type(), node);
    }

    Value child(String key, ValueType childType, Node child) {
        return new Value(source, path.isEmpty() ? key : path + "." + key, childType, child);
    }

    Value keyAt(Node key) {
        return new Value(source, "a key of " + name(), ValueType.Plain.ANY, key);
    }

    private String name() {
        return path.isEmpty() ? "the file" : path;
    }

    /** An error at this value's line. */
    public BadInputException wrong(String causeAndRemedy) {
        String origin = node.getStartMark().getName();
        return origin.startsWith(YamlEditor.ORIGIN)
                ? new BadInputException(origin + ": " + causeAndRemedy)
                : new BadInputException(source, node.getStartMark().getLine() + 1, causeAndRemedy);
    }

    Node node() {
        return node;
    }

    Value with(Node other) {
        return new Value(source, path, type, other);
    }

    public boolean isList() {
        return node instanceof SequenceNode;
    }

    public boolean isMap() {
        return node instanceof MappingNode;
    }

    boolean isBlank() {
        return node.getTag().equals(Tag.NULL);
    }

    public String text() {
        if (node instanceof ScalarNode scalar) {
            return scalar.getValue().strip();
        }
        throw wrong(name() + " must be a single value. Remove the brackets or the nested lines.");
    }

    /** A name that is safe as one level of an MQTT topic. */
    public String id() {
        if (!ID.matcher(text()).matches()) {
            throw wrong(name() + " '" + text()
                    + "' cannot be part of an MQTT topic. Use up to 64 letters, digits, '_', '.' or '-'.");
        }
        return text();
    }

    public double number() {
        Double number = Numbers.parse(text());
        if (number == null) {
            throw wrong(name() + " must be a number, not '" + text()
                    + "'. Write it like 0.25, 1e-3 or 1/3, with no unit and below 1e12.");
        }
        type.as(ValueType.Interval.class).ifPresent(interval -> requireWithin(interval, number));
        return number;
    }

    private void requireWithin(ValueType.Interval interval, double number) {
        if (!interval.includesLeast() && number <= interval.least()) {
            throw wrong(name() + " is " + text() + ". Give a number above " + Numbers.brief(interval.least()) + ".");
        }
        if (number < interval.least() || number > interval.most()) {
            throw wrong(name() + " is " + text() + ". Give a number "
                    + (interval.most() >= Scalars.LARGEST
                            ? "of at least " + Numbers.brief(interval.least())
                            : "from " + Numbers.brief(interval.least()) + " to " + Numbers.brief(interval.most()))
                    + ".");
        }
        if (interval.whole() && number % 1 != 0) {
            throw wrong(name() + " is " + text() + ". Give a whole number.");
        }
    }

    /** The same value, to be read as this type. */
    public Value as(ValueType other) {
        return new Value(source, path, other, node);
    }

    public int whole() {
        return (int) number();
    }

    public boolean flag() {
        return switch (text().toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw wrong(name() + " is '" + text() + "'. Write true or false.");
        };
    }

    public <E extends Enum<E>> E choice(Class<E> kind) {
        Map<String, E> choices = new LinkedHashMap<>();
        for (E constant : kind.getEnumConstants()) {
            choices.put(constant.name().toLowerCase(Locale.ROOT), constant);
        }
        E chosen = choices.get(text().toLowerCase(Locale.ROOT));
        if (chosen == null) {
            throw wrong("'" + text() + "' is not a choice for " + name() + ". "
                    + Spelling.remedy(text(), choices.keySet()));
        }
        return chosen;
    }

    public List<Value> list() {
        if (!(node instanceof SequenceNode sequence)) {
            throw wrong(name() + " must be a list. Write it like [a, b], or with a '-' before each entry.");
        }
        ValueType.ListOf list = type.as(ValueType.ListOf.class).orElse(ANY_LIST);
        List<Node> items = sequence.getValue();
        if (items.size() < list.least() || items.size() > list.most()) {
            throw wrong(name() + " has " + items.size() + " entries. Give "
                    + (list.least() == list.most()
                            ? ""
                            : list.least() == 0 ? "at most " : "from " + list.least() + " to ")
                    + list.most() + ".");
        }
        return IntStream.range(0, items.size())
                .mapToObj(index -> child(String.valueOf(index + 1), list.item(), items.get(index)))
                .toList();
    }

    /** A list of numbers, or a lone number for one dimension. */
    public Vector vector() {
        if (!isList()) {
            return Vector.of(number());
        }
        if (list().isEmpty()) {
            throw wrong(name() + " is empty. Give its coordinates, like [1, 2].");
        }
        return Vector.of(list().stream().mapToDouble(Value::number).toArray());
    }

    public Vector vector(int dimension) {
        Vector vector = vector();
        if (vector.dimension() != dimension) {
            throw wrong(name() + " has " + vector.dimension() + " coordinates where " + dimension + " are needed. Give "
                    + dimension + ", with a point as the decimal mark.");
        }
        return vector;
    }

    /** A square matrix as a list of rows, or a number for that multiple of the identity. */
    public Matrix matrix(int dimension) {
        if (!isList()) {
            return Matrix.identity(dimension).times(number());
        }
        if (list().size() != dimension) {
            throw wrong(name() + " has " + list().size() + " rows. Give " + dimension + " rows of " + dimension
                    + " numbers.");
        }
        return Matrix.ofRows(list().stream().map(row -> row.vector(dimension)).toArray(Vector[]::new));
    }

    /** This value as the keys that its type declares, refusing any others. */
    public Section section() {
        ValueType.Keys keys = type.as(ValueType.Keys.class).orElseThrow();
        if (node instanceof MappingNode mapping) {
            return new Section(this, mapping, keys);
        }
        throw wrong(name() + " must be made of keys and values. Write it like '"
                + keys.names().get(0) + ": ...'.");
    }

    /** The same for a request or a small file, whose keys are only named. */
    public Section section(String... names) {
        return as(new ValueType.Keys(Stream.of(names)
                        .map(name -> Key.key(name, ValueType.Plain.ANY, ""))
                        .toList()))
                .section();
    }

    /** This value as a mapping whose keys are the user's own. */
    public List<Map.Entry<Value, Value>> entries() {
        if (node instanceof MappingNode mapping) {
            ValueType valueType =
                    type.as(ValueType.MapOf.class).map(ValueType.MapOf::value).orElse(ValueType.Plain.ANY);
            return mapping.getValue().stream()
                    .map(entry -> {
                        Value key = keyAt(entry.getKeyNode());
                        return Map.entry(key, child(key.text(), valueType, entry.getValueNode()));
                    })
                    .toList();
        }
        throw wrong(name() + " must be made of keys and values. Write it like {a: ..., b: ...}.");
    }

    /** The value at a path of keys, in any letter case, whatever other keys there are. Null if there is none. */
    public @Nullable Value find(String... keys) {
        if (keys.length == 0 || !isMap()) {
            return keys.length == 0 && !isBlank() ? this : null;
        }
        return entries().stream()
                .filter(entry -> entry.getKey().text().equalsIgnoreCase(keys[0]))
                .findFirst()
                .map(entry -> entry.getValue().find(Arrays.copyOfRange(keys, 1, keys.length)))
                .orElse(null);
    }

    /** As maps, lists, numbers, flags and text. Its type tells an id such as 01 from a number. */
    public @Nullable Object plain() {
        if (isList()) {
            return list().stream().map(Value::plain).toList();
        }
        if (isMap()) {
            Section section = type.as(ValueType.Keys.class).isPresent() ? section() : null;
            Map<String, @Nullable Object> plain = new LinkedHashMap<>();
            for (Map.Entry<Value, Value> entry : entries()) {
                String key = section == null
                        ? entry.getKey().text()
                        : entry.getKey().text().toLowerCase(Locale.ROOT);
                plain.put(
                        key,
                        (section == null
                                        ? entry.getValue()
                                        : section.optional(key).orElse(entry.getValue()))
                                .plain());
            }
            return plain;
        }
        if (isBlank() || type == ValueType.Plain.ID || type == ValueType.Plain.TEXT) {
            return isBlank() ? null : text();
        }
        Double number = Numbers.parse(text());
        if (number != null) {
            return new BigDecimal(
                    BigDecimal.valueOf(number).stripTrailingZeros().toPlainString());
        }
        return node.getTag().equals(Tag.BOOL) ? Boolean.valueOf(flag()) : text();
    }

    /** This value as one of the given ids. */
    public String oneOf(Collection<String> ids) {
        if (!ids.contains(text())) {
            throw wrong("there is no '" + text() + "' in this fleet. " + Spelling.remedy(text(), ids));
        }
        return text();
    }
}
