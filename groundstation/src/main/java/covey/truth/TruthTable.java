package covey.truth;

import covey.geometry.Vector;
import covey.input.BadInputException;
import covey.input.Table;
import covey.truth.ColumnName.Meaning;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Anyone's own table, read by what its columns mean. Its bodies are named by a column, or by the stems of several sets
 * of columns, or else by the file.
 */
final class TruthTable {
    private static final int MOST_COLUMNS = 4096;

    private final Table sheet;
    private final int header;
    private final List<ColumnName> columns;
    private final Map<Meaning, String> chosen;
    private final List<String> units;
    private final int firstRow;

    private TruthTable(Table sheet, int header, List<String> headings, Map<Meaning, String> chosen) {
        this.sheet = sheet;
        this.header = header;
        this.chosen = chosen;
        columns = ColumnName.of(headings.stream().limit(MOST_COLUMNS).toList());
        List<String> below = sheet.cells(header + 1);
        boolean hasUnits = below.stream().anyMatch(cell -> Units.any(cell) != null)
                && below.stream().noneMatch(cell -> sheet.number(cell) != null);
        units = hasUnits ? below : List.of();
        firstRow = header + (hasUnits ? 2 : 1);
    }

    /** The option names columns by their headings or numbers, as {@code --columns} does. */
    static Capture read(String source, List<String> lines, String fileName, Map<String, String> option) {
        Map<Meaning, String> chosen = new EnumMap<>(Meaning.class);
        option.forEach((key, column) -> chosen.put(
                Stream.of(Meaning.values())
                        .filter(meaning -> meaning.name().equalsIgnoreCase(key.strip()))
                        .findFirst()
                        .orElseThrow(() -> new BadInputException(
                                "--columns takes time, robot, x, y, z, heading, qx, qy, qz and qw, not '" + key
                                        + "'.")),
                column.strip()));
        TruthTable nearest = null;
        for (int row = 0; row < Math.min(lines.size(), Table.MOST_HEADER_LINES); row++) {
            Table sheet = Table.splitLike(source, lines, row);
            List<String> cells = sheet.split(lines.get(row).replaceFirst("^#\\s*", ""));
            if (cells.size() > 2 && sheet.number(cells.get(0)) != null && (nearest == null || nearest.found() < 2)) {
                // Numbers with no header: the columns that are named, or the usual four.
                boolean usual = chosen.isEmpty()
                        && cells.size() == 4
                        && cells.stream().allMatch(cell -> sheet.number(cell) != null);
                TruthTable bare = new TruthTable(
                        sheet,
                        row - 1,
                        usual ? List.of("time", "robot", "x", "y") : Collections.nCopies(cells.size(), ""),
                        chosen);
                if (bare.found() == 3) {
                    return bare.capture(fileName);
                }
            } else {
                TruthTable table = new TruthTable(sheet, row, cells, chosen);
                if (table.found() == 3 && cells.size() > 2) {
                    return table.capture(fileName);
                }
                nearest = nearest == null || table.found() > nearest.found() ? table : nearest;
            }
        }
        if (nearest != null && nearest.found() > 0) {
            throw nearest.ambiguous(
                    "a time, x and y are not all among",
                    nearest.columns.stream().map(ColumnName::text).toList());
        }
        throw new BadInputException(
                source,
                1,
                "this is not an export of Motive, Vicon, Qualisys, rostopic or PlotJuggler, nor a TUM or EuRoC file. For a table of your own, begin with the line 'time,robot,x,y', or name its columns with --columns.");
    }

    private long found() {
        return Stream.of(Meaning.TIME, Meaning.X, Meaning.Y)
                .filter(meaning -> !candidates(meaning).isEmpty())
                .count();
    }

    private List<Integer> candidates(Meaning meaning) {
        String named = chosen.get(meaning);
        return IntStream.range(0, columns.size())
                .filter(column -> named == null
                        ? columns.get(column).meaning() == meaning
                                && chosen.values().stream().noneMatch(other -> isCalled(column, other))
                        : isCalled(column, named))
                .boxed()
                .toList();
    }

    private boolean isCalled(int column, String name) {
        return name.equalsIgnoreCase(columns.get(column).text()) || name.equals(String.valueOf(column + 1));
    }

    /** The one column that has this meaning for the body with this stem; -1 if there is none. */
    private int column(Meaning meaning, @Nullable String stem) {
        List<Integer> all = candidates(meaning);
        if (all.isEmpty() && chosen.containsKey(meaning)) {
            throw ambiguous(
                    "'" + chosen.get(meaning) + "' is not among",
                    columns.stream().map(ColumnName::text).toList());
        }
        List<Integer> own = all.stream()
                .filter(column -> columns.get(column).stem().equals(Objects.requireNonNullElse(stem, "")))
                .toList();
        List<Integer> fitting = chosen.containsKey(meaning) || (own.isEmpty() && stem == null) ? all : own;
        // One angle in two units is no ambiguity.
        if (fitting.size() > 1 && meaning != Meaning.HEADING) {
            throw ambiguous(
                    "the " + meaning.name().toLowerCase(Locale.ROOT) + " could be any of",
                    fitting.stream().map(column -> columns.get(column).text()).toList());
        }
        return fitting.isEmpty() ? -1 : fitting.get(0);
    }

    private BadInputException ambiguous(String what, List<String> considered) {
        return sheet.wrong(
                Math.max(0, header),
                what + " the columns " + considered.stream().limit(24).collect(Collectors.joining("', '", "'", "'"))
                        + ". Name them, like --columns 'time=T,x=A,y=B'.");
    }

    private Capture capture(String fileName) {
        int robot = column(Meaning.ROBOT, null);
        List<String> stems = candidates(Meaning.X).stream()
                .map(column -> columns.get(column).stem())
                .distinct()
                .toList();
        if (robot >= 0 || stems.contains("")) {
            stems = List.of(columns.get(column(Meaning.X, null)).stem());
        }
        List<Table.Row> rows = sheet.rowsFrom(firstRow)
                .map(line -> line.within(columns.size()))
                .toList();
        Capture capture = new Capture("table");
        for (String stem : stems) {
            addBody(capture, rows, stem, robot, stem.isEmpty() ? fileName : stem);
        }
        return capture;
    }

    private void addBody(Capture capture, List<Table.Row> rows, String stem, int robot, String name) {
        int[] place = Stream.of(Meaning.X, Meaning.Y, Meaning.Z)
                .mapToInt(meaning -> column(meaning, stem))
                .toArray();
        if (place[1] < 0) {
            throw ambiguous(
                    "no y goes with '" + columns.get(place[0]).text() + "' among",
                    columns.stream().map(ColumnName::text).toList());
        }
        int[] quaternion = Stream.of(Meaning.QX, Meaning.QY, Meaning.QZ, Meaning.QW)
                .mapToInt(meaning -> column(meaning, stem))
                .toArray();
        int heading = column(Meaning.HEADING, stem);
        int time = column(Meaning.TIME, null);
        int nanoseconds = column(Meaning.NANOSECONDS, null);
        if (robot < 0 || place[2] < 0 || (heading < 0 && quaternion[3] < 0)) {
            IntStream.range(0, columns.size())
                    .filter(column -> columns.get(column).meaning() == null
                            && !columns.get(column).text().isEmpty()
                            && chosen.values().stream().noneMatch(named -> isCalled(column, named)))
                    .forEach(column ->
                            capture.unreadColumns.add(columns.get(column).text()));
        }
        double metres = unit(place[0], 1);
        capture.statesUnit = !Double.isNaN(unit(place[0], Double.NaN)) && metres != 1;
        // Without a unit, angles beyond a full turn in radians are degrees.
        double radians = unit(
                heading,
                rows.stream().map(line -> line.vector(heading)).anyMatch(angle -> angle != null && angle.norm() > 6.3)
                        ? Math.PI / 180
                        : 1);
        for (Table.Row line : rows) {
            if (robot >= 0 && Table.cell(line.cells(), robot).isEmpty()) {
                throw sheet.wrong(line.line(), "robot is empty. Fill it in, or remove the row.");
            }
            Vector flat = line.vector(place[0], place[1]);
            Vector height = line.vector(place[2]);
            Vector angle = line.vector(heading);
            Vector fraction = line.vector(nanoseconds);
            capture.add(
                    robot < 0 ? name : Table.cell(line.cells(), robot),
                    seconds(line, time) + (fraction == null ? 0 : fraction.x() / 1e9),
                    flat == null
                            ? null
                            : Vector.of(
                                    flat.x() * metres,
                                    flat.y() * unit(place[1], metres),
                                    height == null ? 0 : height.x() * unit(place[2], metres)),
                    angle == null
                            ? Rotations.ofQuaternion(line.vector(quaternion))
                            : Rotations.about(Vector.axis(3, 2), angle.x() * radians));
        }
    }

    private double unit(int column, double otherwise) {
        Double stated = column < 0 ? null : columns.get(column).unit();
        return stated != null
                ? stated
                : units.isEmpty()
                        ? otherwise
                        : Objects.requireNonNullElse(Units.any(Table.cell(units, column)), otherwise);
    }

    /** A time of day, a date and time, or a number. Without a unit, the size of a Unix time tells which it has. */
    private double seconds(Table.Row line, int column) {
        String text = Table.cell(line.cells(), column)
                .replace(' ', 'T')
                .replaceFirst("(?<start>^|T)(?<hour>\\d:)", "${start}0${hour}");
        if (!text.contains(":")) {
            double time = line.time(column);
            return time * unit(column, time > 1e17 ? 1e-9 : time > 1e14 ? 1e-6 : time > 1e11 ? 1e-3 : 1);
        }
        try {
            if (!text.contains("T")) {
                return LocalTime.parse(text).toNanoOfDay() / 1e9;
            }
            Instant instant = (text.matches(".*T.*[Z+-].*")
                            ? OffsetDateTime.parse(text)
                            : LocalDateTime.parse(text).atOffset(ZoneOffset.UTC))
                    .toInstant();
            return instant.getEpochSecond() + instant.getNano() / 1e9;
        } catch (DateTimeParseException e) {
            throw sheet.wrong(line.line(), "'" + text + "' is not a time. Write seconds, or a time like 14:03:07.250.");
        }
    }
}
