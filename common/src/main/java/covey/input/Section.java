package covey.input;

import static java.util.Objects.requireNonNull;

import covey.geometry.Vector;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.NodeTuple;

/** A mapping whose keys were checked against their declarations. Letter case is ignored, and a key with no value counts as absent. */
public final class Section {
    private final @Nullable Value whole;
    private final ValueType.Keys keys;
    private final Map<String, Value> values = new LinkedHashMap<>();

    private Section(@Nullable Value whole, ValueType.Keys keys) {
        this.whole = whole;
        this.keys = keys;
    }

    Section(Value whole, MappingNode mapping, ValueType.Keys keys) {
        this(whole, keys);
        for (NodeTuple entry : mapping.getValue()) {
            Value typed = whole.keyAt(entry.getKeyNode());
            String name = typed.text().toLowerCase(Locale.ROOT);
            Key key = keys.find(name);
            if (key == null) {
                throw typed.wrong("unknown key '" + typed.text() + "'. "
                        + (Numbers.parse(name) == null
                                ? Spelling.remedy(name, keys.names())
                                : "Use a point, not a comma, as the decimal mark."));
            }
            if (values.put(name, whole.child(name, key.type(), entry.getValueNode())) != null) {
                throw typed.wrong("'" + name + "' is given twice. Keep one.");
            }
        }
        values.values().removeIf(Value::isBlank);
    }

    private Key declared(String key) {
        return requireNonNull(keys.find(key), key);
    }

    public boolean has(String key) {
        return values.containsKey(key);
    }

    /** Only what the file gives. */
    public Optional<Value> optional(String key) {
        return Optional.ofNullable(values.get(declared(key).name()));
    }

    /** What the file gives, or else the declared default. A key that has neither is an error. */
    public Value get(String key) {
        return optional(key).orElseGet(() -> {
            Key declared = declared(key);
            if (declared.fallback() == null) {
                throw wrong("'" + key + "' is missing. Add it.");
            }
            return Value.defaultOf(declared);
        });
    }

    /** A nested section, empty if it was left out. */
    public Section section(String key) {
        return optional(key)
                .map(Value::section)
                .orElseGet(() -> new Section(
                        null, declared(key).type().as(ValueType.Keys.class).orElseThrow()));
    }

    public List<Value> list(String key) {
        return optional(key).map(Value::list).orElse(List.of());
    }

    public double number(String key) {
        return get(key).number();
    }

    /** For a key whose default is worked out. */
    public double number(String key, double fallback) {
        return optional(key).map(Value::number).orElse(fallback);
    }

    /** For a key whose declared default holds only in some cases. */
    public double number(String key, boolean usual, double otherwise) {
        return usual ? number(key) : number(key, otherwise);
    }

    /** For a key whose declared default is multiplied by a factor. */
    public double scaled(String key, double factor) {
        return has(key) ? number(key) : number(key) * factor;
    }

    public int whole(String key) {
        return (int) number(key);
    }

    public boolean flag(String key) {
        return get(key).flag();
    }

    public boolean flag(String key, boolean fallback) {
        return optional(key).map(Value::flag).orElse(fallback);
    }

    public @Nullable Vector vector(String key, int dimension) {
        return optional(key).map(value -> value.vector(dimension)).orElse(null);
    }

    public <E extends Enum<E>> E choice(String key, Class<E> type) {
        return get(key).choice(type);
    }

    public <E extends Enum<E>> E choice(String key, E fallback) {
        return optional(key)
                .map(value -> value.choice(fallback.getDeclaringClass()))
                .orElse(fallback);
    }

    /** Refuses a file from a later release, whose keys may mean something else. */
    public void requireVersion(int version) {
        Value given = values.get("version");
        if (given != null && given.number() != version) {
            throw given.wrong("this Covey reads version " + version + " of this file, not " + given.text()
                    + ". Update Covey, or write 'version: " + version + "'.");
        }
    }

    public BadInputException wrong(String causeAndRemedy) {
        return whole == null ? new BadInputException(causeAndRemedy) : whole.wrong(causeAndRemedy);
    }

    /** This section's values, and the other's where this has none. */
    public Section over(Section other) {
        Section merged = new Section(whole == null ? other.whole : whole, keys);
        merged.values.putAll(other.values);
        merged.values.putAll(values);
        return merged;
    }
}
