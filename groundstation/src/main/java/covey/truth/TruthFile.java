package covey.truth;

import covey.bag.Bag;
import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Track;
import covey.geometry.Vector;
import covey.input.BadInputException;
import covey.input.TextFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the tracks of named bodies from files of motion capture, whatever their format. */
public final class TruthFile {
    private static final int MOST_BODIES = 10_000;
    private static final int MOST_NAMED = 24;

    /** Nothing in a lab moves so many metres a second, so such lengths are in millimetres. */
    private static final double IMPOSSIBLE_SPEED = 40;

    private TruthFile() {}

    /** The files must share a clock and a frame. The axes are as {@code --axes} takes them. */
    public static Take read(List<Path> files, @Nullable String axes) {
        return read(files, axes, Map.of());
    }

    /** With columns named, as {@code --columns} takes them, each file is read as a plain table. */
    public static Take read(List<Path> files, @Nullable String axes, Map<String, String> columns) {
        List<String> notes = new ArrayList<>();
        List<Capture> captures = files.stream()
                .map(file -> Bag.isAt(file) ? BagPoses.read(file, nameOf(file), notes) : capture(file, columns))
                .toList();
        Map<String, List<Capture.Row>> seen = new LinkedHashMap<>();
        Map<String, Integer> hidden = new LinkedHashMap<>();
        for (int index = 0; index < files.size(); index++) {
            Path file = files.get(index);
            Capture capture = captures.get(index);
            capture.bodies.replaceAll((name, rows) -> inOrder(file, name, rows));
            if (!capture.unreadColumns.isEmpty()) {
                notes.add("These columns of " + file.getFileName() + " are not read: "
                        + capture.unreadColumns.stream().limit(MOST_NAMED).collect(Collectors.joining("', '", "'", "'"))
                        + ". If one holds the robot, the height or the heading, name it with --columns.");
            }
            if (!capture.statesUnit && isInMillimetres(capture)) {
                capture.bodies.replaceAll((name, rows) -> rows.stream()
                        .map(row -> new Capture.Row(
                                row.seconds(),
                                row.position() == null ? null : row.position().times(0.001),
                                row.rotation()))
                        .toList());
                notes.add("The lengths in " + file.getFileName() + " are taken as millimetres.");
            }
            capture.bodies.forEach((name, rows) -> {
                List<Capture.Row> kept = HiddenRows.without(rows);
                if (seen.put(name, kept) != null) {
                    throw new BadInputException(
                            file + " holds the body '" + name + "', and so does an earlier file. Give each body once.");
                }
                if (kept.size() < rows.size()) {
                    hidden.put(name, rows.size() - kept.size());
                    notes.add("The body '" + name + "' is hidden in " + hidden.get(name) + " of " + rows.size()
                            + " rows, which are a gap in its truth.");
                }
            });
        }
        if (seen.values().stream().allMatch(List::isEmpty)) {
            throw new BadInputException(
                    files.get(0).toString(), 1, "there is no position in it. From Motive, export rigid bodies.");
        }
        Capture first = captures.get(0);
        int up = FloorAxes.upAxis(first.upAxis, first.format.equals("motive"), seen.values());
        if (axes == null && up != first.upAxis) {
            notes.add("The axis that is up is taken to be " + "xyz".charAt(up)
                    + ", since the bodies do not move along it.");
        }
        FloorAxes floor = axes == null ? FloorAxes.withUp(up) : FloorAxes.parse(axes);
        Take take = new Take(first.format, new LinkedHashMap<>(), hidden, new HashSet<>(), floor.option(), notes);
        seen.forEach((name, rows) -> addTrack(take, name, rows, floor));
        return take;
    }

    private static String nameOf(Path file) {
        return String.valueOf(file.getFileName()).replaceFirst("(\\.truth)?\\.\\w+$", "");
    }

    private static Capture capture(Path file, Map<String, String> columns) {
        String source = file.toString();
        String text = TextFile.read(file);
        if (text.startsWith("SQLite format")) {
            throw new BadInputException(
                    file + " is a trial log, not a truth file. Name the log first, or with --inspect leave it out.");
        }
        List<String> lines = text.lines().toList();
        String name = nameOf(file);
        Capture capture = Stream.<Supplier<@Nullable Capture>>of(
                        () -> MotiveExport.read(source, lines),
                        () -> QualisysExport.read(source, lines),
                        () -> RosExport.read(source, lines, name),
                        () -> RosEcho.read(source, lines, name),
                        () -> TrajectoryFile.read(source, lines, name),
                        () -> ViconExport.read(source, lines))
                .filter(reader -> columns.isEmpty())
                .flatMap(reader -> Stream.ofNullable(reader.get()))
                .findFirst()
                .orElseGet(() -> TruthTable.read(source, lines, name, columns));
        if (capture.bodies.size() > MOST_BODIES) {
            throw new BadInputException(
                    source,
                    1,
                    "it has " + capture.bodies.size() + " bodies. Give at most " + MOST_BODIES
                            + ", and check that the columns are in order.");
        }
        return capture;
    }

    private static List<Capture.Row> inOrder(Path file, String body, List<Capture.Row> rows) {
        Map<Double, Capture.Row> byTime = new TreeMap<>();
        long clashes = rows.stream()
                .filter(row -> {
                    Capture.Row other = byTime.put(row.seconds(), row);
                    return other != null && !Objects.equals(other.position(), row.position());
                })
                .count();
        if (clashes > 2 + rows.size() / 4) {
            throw new BadInputException(
                    file + " has '" + body + "' in two places at once, in " + clashes + " of " + rows.size()
                            + " rows. A spreadsheet may have rounded its times: use the file as it was exported.");
        }
        return List.copyOf(byTime.values());
    }

    private static boolean isInMillimetres(Capture capture) {
        double[] speeds = capture.bodies.values().stream()
                .map(rows -> rows.stream()
                        .filter(row -> row.position() != null && row.position().norm() > 0)
                        .toList())
                .flatMapToDouble(
                        rows -> IntStream.range(1, rows.size()).mapToDouble(index -> HiddenRows.speed(rows, index)))
                .sorted()
                .toArray();
        return speeds.length > 10 && speeds[speeds.length * 9 / 10] > IMPOSSIBLE_SPEED;
    }

    /** The heading is that of the body's x axis, or where that points up, of its y axis. */
    private static void addTrack(Take take, String name, List<Capture.Row> rows, FloorAxes floor) {
        Matrix first = rows.stream()
                .flatMap(row -> Stream.ofNullable(row.rotation()))
                .findFirst()
                .orElse(null);
        Vector forward = Vector.axis(
                3,
                first != null
                                && floor.onFloor(first.times(Vector.axis(3, 0)))
                                                .resized(2)
                                                .norm()
                                        < 0.5
                        ? 1
                        : 0);
        Track track = new Track();
        Rotation heading = Rotation.NONE;
        for (Capture.Row row : rows) {
            heading = row.rotation() == null
                    ? heading
                    : Rotation.toward(floor.onFloor(row.rotation().times(forward)));
            track.poses().put(row.seconds(), new Pose(floor.onFloor(Objects.requireNonNull(row.position())), heading));
        }
        take.bodies().put(name, track);
        if (first != null) {
            take.headed().add(name);
        }
    }
}
