package covey.trial;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.JsonNode;
import covey.fleet.Fleet;
import covey.fleet.Task;
import covey.geometry.Vector;
import covey.message.Json;
import covey.room.Arena;
import covey.room.Room;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What a map of a fleet needs besides its robots.
 *
 * @param diameterMetres 0 for points
 * @param diametersMetres of posts, and of robots that have a chassis of their own
 */
public record Field(
        String name,
        Task task,
        int dimension,
        boolean headings,
        double diameterMetres,
        @Nullable Arena arena,
        Map<String, Vector> landmarks,
        List<Room.Obstacle> obstacles,
        Map<String, Double> diametersMetres) {

    /** The arena's edge, as lines. */
    @JsonProperty(access = JsonProperty.Access.READ_ONLY)
    public List<List<Vector>> outline() {
        return arena == null ? List.of() : arena.outline();
    }

    public static Field of(Fleet fleet) {
        return of(fleet.name(), Json.MAPPER.valueToTree(fleet.rules()), Json.MAPPER.valueToTree(ownDiameters(fleet)));
    }

    static Map<String, Double> ownDiameters(Fleet fleet) {
        Map<String, Double> diameters = new TreeMap<>();
        fleet.robots().stream()
                .filter(robot -> robot.chassis() != null)
                .forEach(robot ->
                        diameters.put(robot.id(), fleet.rulesOf(robot).chassis().diameterMetres()));
        return diameters;
    }

    /** From the rules as a log holds them. Those of 0.1.0 have no room. */
    static Field of(String name, JsonNode rules, JsonNode ownDiameters) {
        Map<String, Double> diameters = new TreeMap<>();
        ownDiameters
                .properties()
                .forEach(entry -> diameters.put(entry.getKey(), entry.getValue().asDouble()));
        rules.at("/room/posts")
                .properties()
                .forEach(entry -> diameters.put(
                        entry.getKey(), entry.getValue().path("diameter_metres").asDouble()));
        List<Room.Obstacle> obstacles = new ArrayList<>();
        rules.at("/room/obstacles")
                .forEach(obstacle -> obstacles.add(Json.MAPPER.convertValue(obstacle, Room.Obstacle.class)));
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
                landmarks,
                obstacles,
                diameters);
    }
}
