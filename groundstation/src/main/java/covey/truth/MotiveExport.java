package covey.truth;

import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Track;
import covey.geometry.Vector;
import covey.input.BadInputException;
import covey.input.Table;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Motive's CSV: a line of settings, rows that give each column's type, name, quantity and axis, then frames. Y is up. */
final class MotiveExport {
    private static final Pattern OPENING = Pattern.compile("(?im)^[ \"]*Format Version[ \"]*([,;\t])");
    private static final Map<String, Double> METRES_PER_UNIT =
            Map.of("meters", 1.0, "centimeters", 0.01, "millimeters", 0.001);

    private final String source;
    private final char separator;
    private final List<String> lines;

    private MotiveExport(String source, char separator, List<String> lines) {
        this.source = source;
        this.separator = separator;
        this.lines = lines;
    }

    static boolean isOne(String text) {
        return opening(text).find();
    }

    private static Matcher opening(String text) {
        return OPENING.matcher(text).region(0, Math.min(text.length(), 4096));
    }

    static Map<String, Track> read(String source, String text) {
        return new MotiveExport(
                        source,
                        opening(text)
                                .results()
                                .findFirst()
                                .orElseThrow()
                                .group(1)
                                .charAt(0),
                        text.lines().toList())
                .tracks();
    }

    private Map<String, Track> tracks() {
        List<String> settings = words(rowWith("format version", 0));
        Double scale = settings.contains("length units")
                ? METRES_PER_UNIT.get(cell(settings, settings.indexOf("length units") + 1))
                : Double.valueOf(1);
        if (scale == null) {
            throw new BadInputException(source, 1, "its length units are unknown. Export in meters.");
        }
        int typeRow = rowWith("rigid body", 0);
        int nameRow = IntStream.range(typeRow + 1, lines.size())
                .filter(row -> !String.join("", cells(row)).isEmpty())
                .findFirst()
                .orElse(typeRow);
        int axisRow = rowWith("frame", typeRow);
        List<String> types = words(typeRow);
        List<String> names = cells(nameRow);
        List<String> quantities = words(rowWith("position", nameRow + 1));
        List<String> axes = words(axisRow);
        Map<String, Map<String, Integer>> bodies = new LinkedHashMap<>();
        IntStream.range(0, types.size())
                .filter(column -> types.get(column).equals("rigid body"))
                .forEach(column -> bodies.computeIfAbsent(cell(names, column), name -> new HashMap<>())
                        .put(cell(quantities, column) + " " + cell(axes, column), column));
        Map<String, Track> tracks = new LinkedHashMap<>();
        for (int row = axisRow + 1; row < lines.size(); row++) {
            List<String> cells = cells(row);
            for (Map.Entry<String, Map<String, Integer>> body : bodies.entrySet()) {
                double[] at = numbers(
                        row,
                        cells,
                        Stream.of("x", "y", "z").map(axis -> body.getValue().get("position " + axis)));
                double[] time = numbers(row, cells, Stream.of(1));
                // A body that was not tracked in a frame has empty cells.
                if (at.length == 3 && time.length == 1) {
                    Rotation heading = heading(numbers(
                            row,
                            cells,
                            Stream.of("x", "y", "z", "w")
                                    .map(axis -> body.getValue().get("rotation " + axis))));
                    tracks.computeIfAbsent(body.getKey(), name -> new Track())
                            .poses()
                            .put(
                                    time[0],
                                    new Pose(Vector.of(at[0], -at[2], at[1]).times(scale), heading));
                }
            }
        }
        return tracks;
    }

    /** Where the body's x axis points on the floor. Euler angles are not read. */
    private static Rotation heading(double[] q) {
        return q.length < 4
                ? Rotation.NONE
                : Rotation.toward(Vector.of(1 - 2 * (q[1] * q[1] + q[2] * q[2]), 2 * (q[3] * q[1] - q[0] * q[2])));
    }

    private double[] numbers(int row, List<String> cells, Stream<@Nullable Integer> columns) {
        return columns.filter(Objects::nonNull)
                .map(column -> cell(cells, column))
                .filter(text -> !text.isEmpty())
                .mapToDouble(text -> {
                    Double number = Table.number(text, separator);
                    if (number == null) {
                        throw new BadInputException(
                                source, row + 1, "'" + text + "' is not a number. Export the take again.");
                    }
                    return number;
                })
                .toArray();
    }

    private int rowWith(String word, int from) {
        return IntStream.range(from, Math.min(lines.size(), 50))
                .filter(row -> words(row).contains(word))
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        source,
                        from + 1,
                        "no header row has '" + word
                                + "'. In Motive, export with rigid bodies and header information."));
    }

    private List<String> cells(int row) {
        return Table.split(lines.get(row), separator);
    }

    private List<String> words(int row) {
        return cells(row).stream().map(cell -> cell.toLowerCase(Locale.ROOT)).toList();
    }

    private static String cell(List<String> cells, int column) {
        return column < cells.size() ? cells.get(column) : "";
    }
}
