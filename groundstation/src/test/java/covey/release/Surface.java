package covey.release;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.JsonNode;
import covey.message.Json;
import java.io.IOException;
import java.util.Set;
import java.util.TreeSet;

/** What a build was seen to offer, a fact a line, like {@code GET /api/field .arena.min_x: number}. */
final class Surface {
    /** From commands that work on files, whose keys are the same on every run. */
    @JsonProperty
    final Set<String> fileCommands = new TreeSet<>();

    @JsonProperty
    final Set<String> fleetCommands = new TreeSet<>();

    @JsonProperty
    final Set<String> routes = new TreeSet<>();

    @JsonProperty
    final Set<String> topics = new TreeSet<>();

    static void note(Set<String> facts, String source, JsonNode answer) {
        JsonPaths.keys(answer).forEach(key -> facts.add(source + " " + key));
    }

    /** Takes the lines of {@code mosquitto_sub -v}. */
    void noteTraffic(String capture) throws IOException {
        // The last line may be cut. An echo is sent only after a silence, and only its sender reads it.
        for (String line :
                capture.substring(0, capture.lastIndexOf('\n') + 1).lines().toList()) {
            String[] parts = line.split(" ", 2);
            if (parts[0].startsWith("covey/") && !parts[0].endsWith("/echo") && parts[1].startsWith("{")) {
                String topic = parts[0].replaceAll("/r\\d+\\b", "/ID")
                        .replaceFirst("/-?\\d+_-?\\d+$", "/COLUMN_ROW")
                        .replaceFirst("/to_r\\d+$", "/to_OTHER");
                note(topics, topic, Json.MAPPER.readTree(parts[1]));
            }
        }
    }
}
