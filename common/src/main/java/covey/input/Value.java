package covey.input;

import covey.geometry.Matrix;
import covey.geometry.Vector;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/** A part of a YAML or JSON document that knows where it stands. Scalars stay as typed until asked for. */
public final class Value {

    private static final Pattern ID = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_.-]{0,63}");

    private final String source;
    private final String name;
    private final Node node;

    Value(String source, String name, Node node) {
        this.source = source;
        this.name = name;
        this.node = node;
    }

    public static Value parse(String source, String text) {
        return new Value(source, "the file", Document.compose(source, text));
    }

    /** An error at this value's line. */
    public BadInputException wrong(String causeAndRemedy) {
        String origin = node.getStartMark().getName();
        return origin.startsWith(Settings.ORIGIN)
                ? new BadInputException(origin + ": " + causeAndRemedy)
                : new BadInputException(source, node.getStartMark().getLine() + 1, causeAndRemedy);
    }

    Node node() {
        return node;
    }

    Value with(Node other) {
        return new Value(source, name, other);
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
        throw wrong(name + " must be a single value. Remove the brackets or the nested lines.");
    }

    /** A name that is safe as one level of an MQTT topic. */
    public String id() {
        if (!ID.matcher(text()).matches()) {
            throw wrong(name + " '" + text()
                    + "' cannot be part of an MQTT topic. Use up to 64 letters, digits, '_', '.' or '-'.");
        }
        return text();
    }

    public double number() {
        Double number = Numbers.parse(text());
        if (number == null) {
            throw wrong(name + " must be a number, not '" + text()
                    + "'. Write it like 0.25, 1e-3 or 1/3, with no unit and below 1e12.");
        }
        return number;
    }

    public double positive() {
        if (number() <= 0) {
            throw wrong(name + " is " + text() + ". Give a number above 0.");
        }
        return number();
    }

    public double between(double least, double most) {
        if (number() < least || number() > most) {
            throw wrong(name + " is " + text() + ". Give a number "
                    + (most >= Numbers.LARGEST
                            ? "of at least " + Numbers.brief(least)
                            : "from " + Numbers.brief(least) + " to " + Numbers.brief(most))
                    + ".");
        }
        return number();
    }

    public int whole(int least, int most) {
        if (between(least, most) % 1 != 0) {
            throw wrong(name + " is " + text() + ". Give a whole number.");
        }
        return (int) number();
    }

    public boolean flag() {
        return switch (text().toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw wrong(name + " is '" + text() + "'. Write true or false.");
        };
    }

    public <E extends Enum<E>> E choice(Class<E> type) {
        Map<String, E> choices = new LinkedHashMap<>();
        for (E constant : type.getEnumConstants()) {
            choices.put(constant.name().toLowerCase(Locale.ROOT), constant);
        }
        E chosen = choices.get(text().toLowerCase(Locale.ROOT));
        if (chosen == null) {
            throw wrong("'" + text() + "' is not a known " + name + ". " + Spelling.remedy(text(), choices.keySet()));
        }
        return chosen;
    }

    public List<Value> list() {
        if (node instanceof SequenceNode sequence) {
            return sequence.getValue().stream()
                    .map(item -> new Value(source, "an entry of " + name, item))
                    .toList();
        }
        throw wrong(name + " must be a list. Write it like [a, b], or with a '-' before each entry.");
    }

    /** A list of numbers, or a lone number for one dimension. */
    public Vector vector() {
        if (!isList()) {
            return Vector.of(number());
        }
        if (list().isEmpty()) {
            throw wrong(name + " is empty. Give its coordinates, like [1, 2].");
        }
        return Vector.of(list().stream().mapToDouble(Value::number).toArray());
    }

    public Vector vector(int dimension) {
        Vector vector = vector();
        if (vector.dimension() != dimension) {
            throw wrong(name + " has " + vector.dimension() + " coordinates where " + dimension + " are needed. Give "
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
            throw wrong(name + " has " + list().size() + " rows. Give " + dimension + " rows of " + dimension
                    + " numbers.");
        }
        return Matrix.ofRows(list().stream().map(row -> row.vector(dimension)).toArray(Vector[]::new));
    }

    /** This value as keys and values, refusing any key but those given. */
    public Section section(String... keys) {
        if (node instanceof MappingNode mapping) {
            return new Section(this, source, mapping, List.of(keys));
        }
        throw wrong(name + " must be made of keys and values. Write it like '" + keys[0] + ": ...'.");
    }

    /** This value as a mapping whose keys are the user's own. */
    public List<Map.Entry<Value, Value>> entries() {
        if (node instanceof MappingNode mapping) {
            return mapping.getValue().stream()
                    .map(entry -> Map.entry(
                            new Value(source, "a key of " + name, entry.getKeyNode()),
                            new Value(
                                    source,
                                    entry.getKeyNode() instanceof ScalarNode key ? key.getValue() : name,
                                    entry.getValueNode())))
                    .toList();
        }
        throw wrong(name + " must be made of keys and values. Write it like {a: ..., b: ...}.");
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

    /** This value as one of the given ids. */
    public String oneOf(Collection<String> ids) {
        if (!ids.contains(text())) {
            throw wrong("there is no '" + text() + "' in this fleet. " + Spelling.remedy(text(), ids));
        }
        return text();
    }
}
