package covey.input;

import covey.geometry.Vector;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.NodeTuple;

/** A mapping whose keys were checked. Letter case is ignored, and a key with no value counts as absent. */
public final class Section {
    private final @Nullable Value whole;
    private final Map<String, Value> values = new LinkedHashMap<>();

    private Section(@Nullable Value whole) {
        this.whole = whole;
    }

    Section(Value whole, String source, MappingNode mapping, List<String> known) {
        this.whole = whole;
        for (NodeTuple entry : mapping.getValue()) {
            Value key = new Value(source, "a key", entry.getKeyNode());
            String name = key.text().toLowerCase(Locale.ROOT);
            if (!known.contains(name)) {
                throw key.wrong("unknown key '" + key.text() + "'. "
                        + (Numbers.parse(name) == null
                                ? Spelling.remedy(name, known)
                                : "Use a point, not a comma, as the decimal mark."));
            }
            if (values.put(name, new Value(source, name, entry.getValueNode())) != null) {
                throw key.wrong("'" + name + "' is given twice. Keep one.");
            }
        }
        values.values().removeIf(Value::isBlank);
    }

    public boolean has(String key) {
        return values.containsKey(key);
    }

    public Optional<Value> optional(String key) {
        return Optional.ofNullable(values.get(key));
    }

    public Value required(String key) {
        return optional(key).orElseThrow(() -> wrong("'" + key + "' is missing. Add it."));
    }

    /** A nested section, empty if it was left out. */
    public Section section(String key, String... keys) {
        return optional(key).map(value -> value.section(keys)).orElseGet(() -> new Section(null));
    }

    public List<Value> list(String key) {
        return optional(key).map(Value::list).orElse(List.of());
    }

    public double number(String key, double fallback) {
        return optional(key).map(Value::number).orElse(fallback);
    }

    public double positive(String key, double fallback) {
        return optional(key).map(Value::positive).orElse(fallback);
    }

    public double atLeastZero(String key, double fallback) {
        return between(key, 0, Numbers.LARGEST, fallback);
    }

    public double between(String key, double least, double most, double fallback) {
        return optional(key).map(value -> value.between(least, most)).orElse(fallback);
    }

    public boolean flag(String key, boolean fallback) {
        return optional(key).map(Value::flag).orElse(fallback);
    }

    public @Nullable Vector vector(String key, int dimension) {
        return optional(key).map(value -> value.vector(dimension)).orElse(null);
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

    public int whole(String key, int least, int most, int fallback) {
        return optional(key).map(value -> value.whole(least, most)).orElse(fallback);
    }

    public <E extends Enum<E>> E choice(String key, E fallback) {
        return optional(key)
                .map(value -> value.choice(fallback.getDeclaringClass()))
                .orElse(fallback);
    }

    /** This section's values, and the other's where this has none. */
    public Section over(Section other) {
        Section merged = new Section(whole == null ? other.whole : whole);
        merged.values.putAll(other.values);
        merged.values.putAll(values);
        return merged;
    }
}
