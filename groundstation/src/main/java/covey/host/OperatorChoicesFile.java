package covey.host;

import com.fasterxml.jackson.annotation.JsonProperty;
import covey.fleet.Fleet;
import covey.fleet.RobotSpec;
import covey.message.Json;
import covey.station.OperatorChoices;
import covey.storage.Digest;
import covey.storage.SafeFiles;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Keeps the operator's choices beside the logs, for a station that is restarted. Their formation stands while the fleet file's own is unchanged. */
final class OperatorChoicesFile {
    private static final int VERSION = 1;

    /** How often mere progress along a route is worth a flush. */
    private static final long TRAVEL_PERIOD_NANOS = 1_000_000_000;

    private record Kept(
            int version,
            String fleetFile,
            String inPlaceOf,
            @JsonProperty("wishes") OperatorChoices choices) {}

    private final Path file;
    private final String fleetFile;
    private @Nullable OperatorChoices written;
    private long writtenNanos;

    OperatorChoicesFile(Path logFolder, Path fleetFile, String fleet) {
        file = logFolder.resolve(fleet + ".formation.json");
        this.fleetFile = fleetFile.toAbsolutePath().normalize().toString();
    }

    /** What the fleet file asks the robots to do. */
    static String taskOf(Fleet fleet) {
        return Digest.of(Json.write(Arrays.asList(
                        fleet.formation(),
                        fleet.script().toString(),
                        fleet.robots().stream().map(RobotSpec::goal).toList()))
                .getBytes(StandardCharsets.UTF_8));
    }

    /** A hold outlasts a change to the fleet file: whatever was wrong with that robot still is. */
    OperatorChoices read(Fleet fleet) {
        try {
            Kept kept = Json.MAPPER.readValue(file.toFile(), Kept.class);
            if (kept.version != VERSION || !kept.fleetFile.equals(fleetFile)) {
                return OperatorChoices.NONE;
            }
            return kept.inPlaceOf.equals(taskOf(fleet))
                    ? kept.choices
                    : OperatorChoices.NONE.with(kept.choices.held(), null);
        } catch (IOException noneKept) {
            return OperatorChoices.NONE;
        }
    }

    /** What an operator must know of choices that a station has taken on. */
    static List<String> told(OperatorChoices choices) {
        List<String> sentences = new ArrayList<>();
        if (!choices.with(null, null).withPlaces(null).equals(OperatorChoices.NONE)) {
            sentences.add("The station uses the operator's last formation instead of the one in the fleet file.");
        }
        if (choices.travelledShare() != null) {
            sentences.add(
                    "The route is " + (int) (100 * choices.travelledShare()) + "% driven, and goes on from there.");
        }
        if (choices.held() != null) {
            sentences.add("The operator's hold on " + String.join(", ", choices.held()) + " stands.");
        }
        return sentences;
    }

    /** A disk that is full raises the log's alarm, and this is tried again. */
    void keep(Fleet fleet, OperatorChoices choices, boolean running) {
        if (choices.equals(written) || (running && hasOnlyTravelledLately(choices))) {
            return;
        }
        try {
            if (choices.equals(OperatorChoices.NONE)) {
                Files.deleteIfExists(file);
            } else {
                SafeFiles.replace(
                        file,
                        Json.write(new Kept(VERSION, fleetFile, taskOf(fleet), choices))
                                .getBytes(StandardCharsets.UTF_8));
            }
            written = choices;
            writtenNanos = System.nanoTime();
        } catch (IOException e) {
            LoggerFactory.getLogger(OperatorChoicesFile.class).debug("the formation is not kept", e);
        }
    }

    private boolean hasOnlyTravelledLately(OperatorChoices choices) {
        Double share = choices.travelledShare();
        return written != null
                && share != null
                && share < 1
                && choices.equals(written.with(written.held(), share))
                && System.nanoTime() - writtenNanos < TRAVEL_PERIOD_NANOS;
    }
}
