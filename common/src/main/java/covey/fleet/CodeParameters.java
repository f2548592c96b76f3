package covey.fleet;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.databind.JsonNode;
import covey.input.Value;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** The values that a rule or a controller reads by name. Each is a number, a list of numbers, or a list of rows. */
public record CodeParameters(@JsonValue Map<String, Object> values) {
    public static final CodeParameters NONE = new CodeParameters(Map.of());

    /** The station sends every number with its orders. */
    public static final int MOST_NUMBERS = 512;

    /** Reads the values under a {@code parameters} key. */
    public static CodeParameters read(Value given) {
        Map<String, Object> values = new TreeMap<>();
        for (Map.Entry<Value, Value> entry : given.entries()) {
            if (values.put(entry.getKey().text(), valueOf(entry.getValue())) != null) {
                throw entry.getKey().wrong("'" + entry.getKey().text() + "' is given twice. Keep one.");
            }
        }
        CodeParameters read = new CodeParameters(values);
        if (read.numbers().size() > MOST_NUMBERS) {
            throw given.wrong(
                    "there are " + read.numbers().size() + " numbers here. Give at most " + MOST_NUMBERS + ".");
        }
        return read;
    }

    /** A message may hold only what a fleet file may. */
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    static CodeParameters fromJson(JsonNode given) {
        return read(Value.parse("the parameters", given.toString()));
    }

    private static Object valueOf(Value given) {
        if (!given.isList()) {
            return given.number();
        }
        List<Value> items = given.list();
        if (items.isEmpty() || !items.get(0).isList()) {
            return rowOf(given);
        }
        List<List<Double>> rows = items.stream().map(CodeParameters::rowOf).toList();
        if (rows.stream().map(List::size).distinct().count() > 1) {
            throw given.wrong("the rows of a matrix must be equally long.");
        }
        return rows;
    }

    private static List<Double> rowOf(Value given) {
        if (!given.isList() || given.list().isEmpty()) {
            throw given.wrong("a parameter is a number, a list like [1, 2], or a matrix like [[1, 0], [0, 1]].");
        }
        return given.list().stream().map(Value::number).toList();
    }

    /** Each number under the key that {@code --set} knows it by: the entries of a list count from 1, as in {@code gain.2.1}. */
    public Map<String, Double> numbers() {
        Map<String, Double> numbers = new TreeMap<>();
        withNumbers((key, number) -> {
            numbers.put(key, number);
            return number;
        });
        return numbers;
    }

    /** The same shapes, with each number changed by its key. */
    public CodeParameters withNumbers(BiFunction<String, Double, Double> change) {
        Map<String, Object> changed = new TreeMap<>(values);
        changed.replaceAll((name, value) -> changed(name, value, change));
        return new CodeParameters(changed);
    }

    private static Object changed(String key, Object value, BiFunction<String, Double, Double> change) {
        return value instanceof List<?> items
                ? IntStream.range(0, items.size())
                        .mapToObj(index -> changed(key + "." + (index + 1), items.get(index), change))
                        .toList()
                : change.apply(key, (Double) value);
    }

    public CodeParameters overriddenBy(CodeParameters own) {
        Map<String, Object> merged = new TreeMap<>(values);
        merged.putAll(own.values);
        return new CodeParameters(merged);
    }

    /** The {@link #numbers} of one value with this key. */
    public static Map<String, Double> numbersOf(String key, Value given) {
        return new CodeParameters(Map.of(key, valueOf(given))).numbers();
    }
}
