package covey.truth;

import covey.geometry.Vector;
import covey.input.Table;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tables of {@code rostopic echo -p} and PlotJuggler: a time, then columns that are named by their paths in a pose or a transform. */
final class RosExport {
    private static final Pattern POSITION = Pattern.compile("(.*?)[./]?(?:position|translation)[./]x");

    /** The parts of a path that name no body. */
    private static final Pattern COMMON = Pattern.compile(
            "(?i)|field|poses?\\d*|pose_?stamped|transforms?\\d*|tf|odom(etry)?|ground_?truth|world|map|base_link|base_footprint|vrpn\\w*|vicon|qualisys|mocap\\w*|optitrack|natnet\\w*");

    @SuppressWarnings("ArrayRecordComponent") // Bodies are never compared.
    private record Body(String path, int[] position, int[] quaternion, int nameColumn) {}

    private RosExport() {}

    /** Null for a file of another format. A body that the file does not name is named as given. */
    static @Nullable Capture read(String source, List<String> lines, String fileName) {
        int header = Table.find(lines, "(%|__)?time[ \"]*[,;\\t].*(position|translation)[./]x");
        if (header < 0) {
            return null;
        }
        Table sheet = Table.splitLike(source, lines, header);
        List<String> headings = sheet.words(header);
        boolean echoed = headings.get(0).startsWith("%");
        List<Body> bodies = new ArrayList<>();
        for (int column = 1; column < headings.size(); column++) {
            Matcher match = POSITION.matcher(headings.get(column));
            if (match.matches()) {
                String stem = Pattern.quote(match.group(1)) + "[./]?";
                bodies.add(new Body(
                        sheet.cells(header).get(column).substring(0, match.end(1)),
                        of(headings, stem + "(position|translation)[./]", "xyz"),
                        of(headings, stem + "(orientation|rotation)[./](quaternion[./])?", "xyzw"),
                        headings.indexOf(match.group(1).replaceFirst("transform$", "child_frame_id"))));
            }
        }
        List<String> names =
                bodies.stream().map(body -> nameIn(body.path, fileName)).toList();
        Capture capture = new Capture(echoed ? "rostopic" : "plotjuggler");
        capture.statesUnit = false;
        // A list of transforms may grow past the header, which rostopic takes from the first message.
        sheet.rowsFrom(header + 1)
                .map(line -> echoed && headings.contains("field.transforms0.child_frame_id")
                        ? line
                        : line.within(headings.size()))
                .forEach(line -> {
                    for (int index = 0; index < bodies.size(); index++) {
                        Body body = bodies.get(index);
                        String frame = echoed ? Table.cell(line.cells(), body.nameColumn) : "";
                        String name = !frame.isEmpty()
                                ? nameIn(frame, fileName)
                                : Collections.frequency(names, names.get(index)) > 1 ? body.path : names.get(index);
                        Vector position = line.vector(body.position);
                        // PlotJuggler has a row for each time of any topic, so an empty cell is no news of this one.
                        if (position != null
                                || !Table.cell(line.cells(), body.position[0]).isEmpty()) {
                            capture.add(
                                    name,
                                    line.time(0) / (echoed ? 1e9 : 1),
                                    position,
                                    Rotations.ofQuaternion(line.vector(body.quaternion)));
                        }
                    }
                });
        return capture;
    }

    private static int[] of(List<String> headings, String stem, String axes) {
        return axes.chars()
                .map(axis -> IntStream.range(0, headings.size())
                        .filter(column -> headings.get(column).matches(stem + (char) axis))
                        .findFirst()
                        .orElse(-1))
                .toArray();
    }

    static String nameIn(String path, String fallback) {
        return Stream.of(path.split(path.contains("/") ? "/" : "\\."))
                .filter(part -> !COMMON.matcher(part).matches())
                .reduce((earlier, later) -> later)
                .orElse(fallback);
    }
}
