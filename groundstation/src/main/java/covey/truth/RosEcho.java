package covey.truth;

import covey.input.Table;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of {@code ros2 topic echo --csv}, which has no header: a stamp, a frame, perhaps a child frame, and a pose. */
final class RosEcho {
    /** A stamp, two frames and a pose: one of a {@code TFMessage}'s transforms. */
    private static final int TRANSFORM_CELLS = 11;

    private RosEcho() {}

    /** Null for a file of another format. A body that the file does not name is named as given. */
    static @Nullable Capture read(String source, List<String> lines, String fileName) {
        int first = Table.find(
                lines, "\\d{1,10}([.,]0+)?[ \"]*[,;\\t][ \"]*\\d{1,9}([.,]0+)?[ \"]*[,;\\t][ \"]*(?![ \"]|[-+.]?\\d)");
        // Under a header, such rows are somebody's own table.
        if (first < 0 || Table.find(lines.subList(0, first), ".*\\w\"?[,;\\t].*\\w\"?[,;\\t].*\\w") >= 0) {
            return null;
        }
        Table sheet = Table.splitLike(source, lines, first);
        List<String> cells = sheet.cells(first);
        String fourth = Table.cell(cells, 3);
        boolean hasChild = sheet.number(fourth) == null && !fourth.equalsIgnoreCase("nan");
        int pose = hasChild ? 4 : 3;
        if (cells.size() < pose + 7) {
            return null;
        }
        Capture capture = new Capture("ros2-echo");
        // The command writes its own remarks among the rows, such as that a message was lost.
        sheet.rowsFrom(first).filter(line -> line.cells().size() >= pose + 7).forEach(line -> {
            boolean transforms = hasChild && line.cells().size() % TRANSFORM_CELLS == 0;
            for (int at = 0; at < (transforms ? line.cells().size() : 1); at += TRANSFORM_CELLS) {
                int x = at + pose;
                capture.add(
                        hasChild ? RosExport.nameIn(line.cells().get(at + 3), fileName) : fileName,
                        line.time(at) + line.time(at + 1) / 1e9,
                        line.vector(x, x + 1, x + 2),
                        Rotations.ofQuaternion(line.vector(x + 3, x + 4, x + 5, x + 6)));
            }
        });
        return capture;
    }
}
