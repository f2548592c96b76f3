package covey.provision;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import covey.fleet.file.FleetFile;
import covey.fleet.file.FleetKeys;
import covey.geometry.Scalars;
import covey.input.Key;
import covey.input.Value;
import covey.input.ValueType;
import covey.message.Json;
import covey.storage.SafeFiles;
import java.nio.file.Path;
import java.util.List;

/** The fleet file's JSON Schema, for editors. It is made from the keys' declarations. */
public final class FleetSchema {
    /** Covey also reads 1e-3 and 1/3, which YAML takes for text. */
    private static final String NUMBER_AS_TEXT = "^[-+0-9.eE/ ]+$";

    private FleetSchema() {}

    /** Writes it to the file that is named, for the archive. */
    public static void main(String[] arguments) {
        SafeFiles.save(Path.of(arguments[0]), text());
    }

    public static String text() {
        return Json.MAPPER
                        .createObjectNode()
                        .put("$schema", "https://json-schema.org/draft/2020-12/schema")
                        .put("title", "Covey fleet file, version " + FleetFile.VERSION)
                        .put(
                                "description",
                                "Covey itself also takes other letter case, and checks more than a schema can.")
                        .setAll(of(FleetKeys.FILE))
                        .toPrettyString()
                + "\n";
    }

    private static ObjectNode of(ValueType type) {
        ObjectNode schema = Json.MAPPER.createObjectNode();
        if (type instanceof ValueType.Interval interval) {
            addInterval(interval, schema);
        } else if (type instanceof ValueType.Choice choice) {
            ArrayNode words = schema.putArray("enum");
            choice.words().forEach(words::add);
            choice.words().stream()
                    .filter(word -> word.matches("\\d+"))
                    .map(Integer::valueOf)
                    .forEach(words::add);
        } else if (type instanceof ValueType.ListOf list) {
            schema.put("type", "array")
                    .put("minItems", list.least())
                    .put("maxItems", list.most())
                    .set("items", of(list.item()));
        } else if (type instanceof ValueType.MapOf map) {
            schema.put("type", "object").set("additionalProperties", of(map.value()));
        } else if (type instanceof ValueType.Either either) {
            schema.putArray("anyOf").add(of(either.one())).add(of(either.other()));
        } else if (type instanceof ValueType.Keys keys) {
            addKeys(keys, schema);
        } else {
            return ofPlain((ValueType.Plain) type, schema);
        }
        return schema;
    }

    private static ObjectNode ofPlain(ValueType.Plain kind, ObjectNode schema) {
        return switch (kind) {
            case ANY -> schema;
            case FLAG -> schema.put("type", "boolean");
            case TEXT -> schema.putPOJO("type", List.of("string", "number"));
            case ID ->
                schema.putPOJO("type", List.of("string", "number", "boolean")).put("pattern", "^" + Value.ID + "$");
            case POINT -> of(new ValueType.Either(ValueType.NUMBER, ValueType.listOf(ValueType.NUMBER)));
            case MATRIX -> of(new ValueType.Either(ValueType.NUMBER, ValueType.listOf(ValueType.Plain.POINT)));
        };
    }

    private static void addInterval(ValueType.Interval interval, ObjectNode schema) {
        schema.putPOJO("type", List.of(interval.whole() ? "integer" : "number", "string"))
                .put("pattern", NUMBER_AS_TEXT);
        if (interval.least() > -Scalars.LARGEST) {
            schema.put(interval.includesLeast() ? "minimum" : "exclusiveMinimum", interval.least());
        }
        if (interval.most() < Scalars.LARGEST) {
            schema.put("maximum", interval.most());
        }
    }

    private static void addKeys(ValueType.Keys keys, ObjectNode schema) {
        schema.put("type", "object")
                .put("additionalProperties", false)
                .putPOJO(
                        "required",
                        keys.all().stream()
                                .filter(Key::isRequired)
                                .map(Key::name)
                                .toList());
        ObjectNode properties = schema.putObject("properties");
        for (Key key : keys.all()) {
            ObjectNode property = properties
                    .putObject(key.name())
                    .put("description", key.sentence())
                    .setAll(of(key.type()));
            if (key.fallback() != null) {
                property.putPOJO("default", keys.defaultOf(key.name()).plain());
            }
        }
    }
}
