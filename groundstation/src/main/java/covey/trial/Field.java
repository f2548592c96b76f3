package covey.trial;

import com.fasterxml.jackson.databind.JsonNode;
import covey.fleet.Arena;
import covey.fleet.Fleet;
import covey.fleet.Task;
import covey.geometry.Vector;
import covey.message.Json;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a map of a fleet needs besides its robots.
 *
 * @param diameterMetres 0 for points
 */
public record Field(
        String name,
        Task task,
        int dimension,
        boolean headings,
        double diameterMetres,
        @Nullable Arena arena,
        Map<String, Vector> landmarks) {
    public static Field of(Fleet fleet) {
        return of(fleet.name(), Json.MAPPER.valueToTree(fleet.rules()));
    }

    /** From the rules as a log holds them. Only keys that every release has written are read. */
    static Field of(String name, JsonNode rules) {
        Map<String, Vector> landmarks = new LinkedHashMap<>();
        rules.path("landmarks")
                .properties()
                .forEach(entry ->
                        landmarks.put(entry.getKey(), Json.MAPPER.convertValue(entry.getValue(), Vector.class)));
        return new Field(
                name,
                Json.MAPPER.convertValue(rules.path("task"), Task.class),
                rules.path("dimension").asInt(),
                rules.at("/sensing/own_frame").asBoolean(),
                rules.path("model").asText().equals("romi")
                        ? rules.at("/chassis/diameter_metres").asDouble()
                        : 0,
                rules.has("arena") ? Json.MAPPER.convertValue(rules.get("arena"), Arena.class) : null,
                landmarks);
    }
}
