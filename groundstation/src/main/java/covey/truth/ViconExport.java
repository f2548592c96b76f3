package covey.truth;

import covey.input.Table;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Vicon's CSV: "Objects" or "Segments", the rate, a name over each body's columns, their headings, their units, then frames. */
final class ViconExport {
    private ViconExport() {}

    /** Null for a file of another format. */
    static @Nullable Capture read(String source, List<String> lines) {
        int title = IntStream.range(0, lines.size())
                .filter(row -> lines.get(row).length() < 4096
                        && lines.get(row).matches("(?i)[ \"]*(objects|segments)[\\s,;\"]*"))
                .findFirst()
                .orElse(-1);
        int[] header = IntStream.range(title + 1, lines.size())
                .filter(row -> !lines.get(row).matches("[\\s,;\"]*"))
                .limit(4)
                .toArray();
        if (title < 0
                || header.length < 4
                || !lines.get(header[2]).toLowerCase(Locale.ROOT).contains("frame")) {
            return null;
        }
        Table sheet = Table.splitLike(source, lines, header[2]);
        Double rateHz = sheet.number(Table.cell(sheet.cells(header[0]), 0));
        if (rateHz == null || rateHz <= 0) {
            throw sheet.wrong(header[0], "this line must hold the frame rate. Export the take again.");
        }
        List<String> names = sheet.cells(header[1]);
        List<String> headings = sheet.words(header[2]);
        List<String> units = sheet.words(header[3]);
        Map<String, Map<String, Integer>> bodies = new LinkedHashMap<>();
        Map<String, Integer> columns = new HashMap<>();
        for (int column = 2; column < headings.size(); column++) {
            String name = Table.cell(names, column)
                    .replaceFirst("(?i)^global angle( \\(.*?\\))? ", "")
                    .replaceFirst("^(.*):\\1$", "$1");
            columns = name.isEmpty() ? columns : bodies.computeIfAbsent(name, unused -> new HashMap<>());
            columns.putIfAbsent(headings.get(column), column);
        }
        bodies.values().removeIf(body -> !body.containsKey("tx"));
        Map<Integer, Double> metresPerUnit = new HashMap<>();
        for (int column = 0; column < units.size(); column++) {
            metresPerUnit.computeIfAbsent(column, each -> Units.metres(units.get(each)));
        }
        Capture capture = new Capture("vicon");
        // Another kind of data may follow, under a title of its own.
        sheet.rowsFrom(header[3] + 1)
                .takeWhile(line -> !Table.cell(line.cells(), 0)
                        .matches("(?i)trajectories|devices|joints|model outputs|objects|segments"))
                .map(line -> line.within(headings.size()))
                .forEach(line -> bodies.forEach((name, body) -> {
                    int[] turn = of(body, "rx", "ry", "rz");
                    int[] place = of(body, "tx", "ty", "tz");
                    capture.add(
                            name,
                            (line.time(0) - 1) / rateHz,
                            line.scaled(metresPerUnit.getOrDefault(place[0], 0.001), place),
                            body.containsKey("rw")
                                    ? Rotations.ofQuaternion(line.vector(of(body, "rx", "ry", "rz", "rw")))
                                    : Rotations.ofRotationVector(line.scaled(
                                            Table.cell(units, turn[0]).startsWith("deg") ? Math.PI / 180 : 1, turn)));
                }));
        return capture;
    }

    private static int[] of(Map<String, Integer> columns, String... headings) {
        return Stream.of(headings)
                .mapToInt(heading -> columns.getOrDefault(heading, -1))
                .toArray();
    }
}
