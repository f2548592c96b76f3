package covey.truth;

import covey.input.Table;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Motive's CSV: a line of settings, rows that give each column's type, name, quantity and axis, then frames. Y is up by default. */
final class MotiveExport {
    private MotiveExport() {}

    /** Null for a file of another format. */
    static @Nullable Capture read(String source, List<String> lines) {
        int first = Table.find(lines, "Format Version");
        if (first < 0) {
            return null;
        }
        Table sheet = Table.splitLike(source, lines, first);
        List<String> settings = sheet.words(first);
        Capture capture = new Capture("motive");
        capture.upAxis = 1;
        capture.statesUnit = settings.contains("length units");
        Double scale =
                Units.metres(capture.statesUnit ? Table.cell(settings, settings.indexOf("length units") + 1) : "m");
        if (scale == null) {
            throw sheet.wrong(first, "its length units are unknown. Export in meters.");
        }
        String order = settings.stream()
                .filter(word -> word.matches("(euler ?)?[xyz]{3}"))
                .map(word -> word.substring(word.length() - 3))
                .findFirst()
                .orElse("xyz");
        int typeRow = rowWith(sheet, "rigid body", first);
        int nameRow = IntStream.range(typeRow + 1, lines.size())
                .filter(row -> !String.join("", sheet.cells(row)).isEmpty())
                .findFirst()
                .orElse(typeRow);
        int axisRow = rowWith(sheet, "frame", typeRow);
        List<String> types = sheet.words(typeRow);
        List<String> names = sheet.cells(nameRow);
        List<String> quantities = sheet.words(rowWith(sheet, "position", nameRow + 1));
        List<String> axes = sheet.words(axisRow);
        int time = IntStream.range(0, axes.size())
                .filter(column -> axes.get(column).matches("time( .*)?"))
                .findFirst()
                .orElse(1);
        Map<String, Map<String, Integer>> bodies = new LinkedHashMap<>();
        IntStream.range(0, types.size())
                .filter(column -> types.get(column).equals("rigid body"))
                .forEach(column -> bodies.computeIfAbsent(Table.cell(names, column), name -> new HashMap<>())
                        .put(Table.cell(quantities, column) + " " + Table.cell(axes, column), column));
        sheet.rowsFrom(axisRow + 1)
                .map(line -> line.within(Math.max(types.size(), axes.size())))
                .forEach(line -> bodies.forEach((name, columns) -> capture.add(
                        name,
                        line.time(time),
                        line.scaled(scale, of(columns, "position", "xyz")),
                        columns.containsKey("rotation w")
                                ? Rotations.ofQuaternion(line.vector(of(columns, "rotation", "xyzw")))
                                : Rotations.ofEuler(order, line.vector(of(columns, "rotation", "xyz"))))));
        return capture;
    }

    private static int[] of(Map<String, Integer> columns, String quantity, String axes) {
        return axes.chars()
                .map(axis -> columns.getOrDefault(quantity + " " + (char) axis, -1))
                .toArray();
    }

    private static int rowWith(Table sheet, String word, int from) {
        return IntStream.range(from, Table.MOST_HEADER_LINES)
                .filter(row -> sheet.words(row).contains(word))
                .findFirst()
                .orElseThrow(() -> sheet.wrong(
                        from,
                        "no header row has '" + word
                                + "'. In Motive, export with rigid bodies and header information."));
    }
}
