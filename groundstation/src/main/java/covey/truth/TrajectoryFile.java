package covey.truth;

import covey.input.Table;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One body's poses: TUM's rows of seconds, position and quaternion, or EuRoC's of nanoseconds, position and quaternion with w first. */
final class TrajectoryFile {
    private static final int COLUMNS = 8;

    private TrajectoryFile() {}

    /** Null for a file of another format. */
    static @Nullable Capture read(String source, List<String> lines, String body) {
        int first = Table.find(lines, "[+-]?[\\d.]");
        if (first < 0) {
            return null;
        }
        Table sheet = Table.splitLike(source, lines, first);
        List<String> cells = sheet.cells(first);
        boolean euroc = Table.find(lines, "#? ?timestamp.*q_?\\w*_?w\\b.*q_?\\w*_?x") >= 0;
        boolean bare = lines.subList(0, first).stream()
                .allMatch(line -> line.matches(
                        "(?i)[\\s,;\"]*(#.*|time(stamp)?\\W+t?x\\W+t?y\\W+t?z\\W+qx\\W+qy\\W+qz\\W+qw\\W*)?"));
        if (euroc
                ? cells.size() < COLUMNS
                : !bare || cells.stream().filter(cell -> !cell.isEmpty()).count() != COLUMNS) {
            return null;
        }
        Capture capture = new Capture(euroc ? "euroc" : "tum");
        capture.statesUnit = false;
        sheet.rowsFrom(first).map(line -> line.within(cells.size())).forEach(line -> {
            if (line.cells().size() < COLUMNS && line.line() < lines.size() - 1) {
                throw sheet.wrong(
                        line.line(),
                        "there are " + line.cells().size()
                                + " values where a time, a position and a quaternion need 8. Mend or remove the line.");
            }
            // Some tools write TUM's times in nanoseconds too.
            double time = line.time(0);
            capture.add(
                    body,
                    euroc || time > 1e14 ? time / 1e9 : time,
                    line.cells().size() < COLUMNS ? null : line.vector(1, 2, 3),
                    Rotations.ofQuaternion(euroc ? line.vector(5, 6, 7, 4) : line.vector(4, 5, 6, 7)));
        });
        return capture;
    }
}
