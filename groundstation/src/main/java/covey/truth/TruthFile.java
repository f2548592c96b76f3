package covey.truth;

import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Track;
import covey.geometry.Vector;
import covey.input.BadInputException;
import covey.input.Table;
import covey.input.TextFile;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/** Reads the tracks of named bodies, from an OptiTrack Motive export or a table of time, robot, x and y. */
public final class TruthFile {
    private TruthFile() {}

    /** Positions have three coordinates, with z up. */
    public static Map<String, Track> read(Path file) {
        String text = TextFile.read(file);
        Map<String, Track> tracks =
                MotiveExport.isOne(text) ? MotiveExport.read(file.toString(), text) : fromTable(file.toString(), text);
        tracks.values().removeIf(track -> track.poses().isEmpty());
        if (tracks.isEmpty()) {
            throw new BadInputException(
                    file.toString(), 1, "there is no position in it. From Motive, export rigid bodies.");
        }
        return tracks;
    }

    private static Map<String, Track> fromTable(String source, String text) {
        Table table = Table.parse(source, text, "time", "robot", "x", "y");
        Map<String, Track> tracks = new LinkedHashMap<>();
        for (Table.Row row : table.rows()) {
            Pose pose = new Pose(
                    Vector.of(row.number("x"), row.number("y"), table.has("z") ? row.number("z") : 0),
                    Rotation.ofDegrees(table.has("heading_deg") ? row.number("heading_deg") : 0));
            tracks.computeIfAbsent(row.text("robot"), name -> new Track())
                    .poses()
                    .put(row.number("time"), pose);
        }
        return tracks;
    }
}
