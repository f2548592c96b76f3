package covey.truth;

import covey.geometry.Vector;
import covey.input.Table;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Qualisys's 6D TSV: rows of a key and its values, perhaps a row of headings, then frames in millimetres. Each body has a position, three
 * angles whose order varies and which are not read, a residual, and a rotation matrix.
 */
final class QualisysExport {
    private static final int BODY_COLUMNS = 16;

    private QualisysExport() {}

    /** Null for a file of another format. */
    static @Nullable Capture read(String source, List<String> lines) {
        int first = Table.find(lines, "NO_OF_FRAMES");
        if (first < 0) {
            return null;
        }
        Table sheet = Table.splitLike(source, lines, first);
        int nameRow = Table.find(lines, "BODY_NAMES");
        Double rateHz = sheet.number(Table.cell(sheet.cells(Math.max(0, Table.find(lines, "FREQUENCY"))), 1));
        if (nameRow < 0 || Table.find(lines, "FREQUENCY") < 0 || rateHz == null || rateHz <= 0) {
            throw sheet.wrong(
                    first,
                    "it has no BODY_NAMES or no FREQUENCY. In Qualisys Track Manager, export 6D data with the TSV header.");
        }
        List<String> names = sheet.cells(nameRow).stream()
                .skip(1)
                .filter(name -> !name.isEmpty())
                .toList();
        List<Table.Row> frames = sheet.rowsFrom(nameRow + 1)
                .dropWhile(line -> sheet.number(line.cells().get(0)) == null
                        && !Table.isMissing(line.cells().get(0)))
                .toList();
        // Frame and Time may stand first, and an empty column may part the bodies. The widest row shows which.
        int widest = frames.stream()
                .limit(1000)
                .mapToInt(line -> 1
                        + IntStream.range(0, line.cells().size())
                                .filter(column -> !line.cells().get(column).isEmpty())
                                .max()
                                .orElse(0))
                .max()
                .orElse(0);
        int headings = Table.find(lines, "(Frame|Time)[\\s,;\"]");
        List<String> leading = headings > nameRow
                ? sheet.words(headings).stream()
                        .takeWhile(word -> word.matches("frame|time|smpte"))
                        .toList()
                : null;
        int parted = widest - (BODY_COLUMNS + 1) * names.size() + 1;
        int lead = leading != null ? leading.size() : parted >= 0 ? parted : widest - BODY_COLUMNS * names.size();
        if (!frames.isEmpty() && (lead < 0 || lead > 3)) {
            throw sheet.wrong(
                    frames.get(0).line(),
                    "there are " + widest + " columns for " + names.size()
                            + " bodies. Export 6D data with rotation matrices.");
        }
        int stride = frames.stream()
                        .allMatch(line ->
                                Table.cell(line.cells(), lead + BODY_COLUMNS).isEmpty())
                ? BODY_COLUMNS + 1
                : BODY_COLUMNS;
        int time = leading != null ? leading.indexOf("time") : lead > 1 ? 1 : -1;
        Capture capture = new Capture("qualisys");
        for (int frame = 0; frame < frames.size(); frame++) {
            Table.Row line = frames.get(frame).within(lead + stride * names.size());
            for (int body = 0; body < names.size(); body++) {
                int column = lead + stride * body;
                Vector residual = line.vector(column + 6);
                capture.add(
                        names.get(body),
                        time >= 0 ? line.time(time) : (lead > 0 ? line.time(0) - 1 : frame) / rateHz,
                        residual != null && residual.x() < 0
                                ? null
                                : line.scaled(0.001, column, column + 1, column + 2),
                        Rotations.ofColumns(line.vector(IntStream.range(column + 7, column + BODY_COLUMNS)
                                .toArray())));
            }
        }
        return capture;
    }
}
