package covey.replay;

import covey.geometry.Vector;
import covey.input.BadInputException;
import covey.input.Table;
import covey.input.TextFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A UTIAS MR.CLAM folder. Robots and landmarks are named by their subject numbers.
 *
 * @param subjects the subject that each barcode stands for
 */
public record Recording(
        String name, Map<String, Track> robots, Map<String, Vector> landmarks, Map<Integer, String> subjects) {
    private static final Pattern ROBOT_FILE =
            Pattern.compile("robot(\\d{1,4})_(odometry|measurement|groundtruth)\\.dat");

    /** One robot's files. */
    public static final class Track {
        final Series odometry;
        final Series measurements;
        final @Nullable Series truth;

        private Track(Series odometry, Series measurements, @Nullable Series truth) {
            this.odometry = odometry;
            this.measurements = measurements;
            this.truth = truth;
        }

        private Series span() {
            return truth == null ? odometry : truth;
        }
    }

    public static Recording read(Path folder) {
        RecordingFolder files = new RecordingFolder(folder);
        Function<String, Path> file = files::file;
        Map<String, Track> robots = new LinkedHashMap<>();
        files.fileNames().stream()
                .map(ROBOT_FILE::matcher)
                .filter(Matcher::matches)
                .map(match -> Integer.valueOf(match.group(1)))
                .distinct()
                .sorted()
                .forEach(number -> robots.put(
                        number.toString(),
                        new Track(
                                Series.sorted(rows(
                                        file.apply("Robot" + number + "_Odometry.dat"),
                                        true,
                                        "time",
                                        "forward speed",
                                        "turn rate")),
                                Series.sorted(rows(
                                        file.apply("Robot" + number + "_Measurement.dat"),
                                        false,
                                        "time",
                                        "barcode",
                                        "range",
                                        "bearing")),
                                truth(files, "Robot" + number + "_Groundtruth.dat"))));
        if (robots.isEmpty()) {
            throw new BadInputException(
                    folder + " holds no odometry.csv, and no Robot1_Odometry.dat. " + RecordingFolder.REMEDY);
        }
        Map<String, Vector> landmarks = new LinkedHashMap<>();
        rows(file.apply("Landmark_Groundtruth.dat"), false, "subject", "x", "y", "x std", "y std")
                .forEach(row -> landmarks.put(String.valueOf((int) row[0]), Vector.of(row[1], row[2])));
        landmarks.keySet().removeAll(robots.keySet());
        Map<Integer, String> subjects = new HashMap<>();
        rows(file.apply("Barcodes.dat"), true, "subject", "barcode")
                .forEach(row -> subjects.put((int) row[1], String.valueOf((int) row[0])));

        Recording recording = new Recording(files.name(), robots, landmarks, subjects);
        if (recording.seconds() <= 0 || recording.seconds() > Playback.LONGEST_SECONDS) {
            throw new BadInputException(folder + ": the robots' files share "
                    + (recording.seconds() <= 0 ? "no time" : "more than a day")
                    + ". Check that they come from one run, with times in seconds.");
        }
        return recording;
    }

    private static @Nullable Series truth(RecordingFolder files, String name) {
        List<double[]> rows = files.has(name) ? rows(files.file(name), false, "time", "x", "y", "heading") : List.of();
        return rows.isEmpty() ? null : Series.sorted(rows);
    }

    private static List<double[]> rows(Path file, boolean needed, String... columns) {
        List<String> lines = TextFile.read(file).lines().toList();
        Table table = Table.splitBy(' ', file.toString(), lines);
        List<double[]> rows = new ArrayList<>();
        for (int index = 0; index < lines.size(); index++) {
            String line = lines.get(index).strip();
            if (line.isEmpty() || line.startsWith("#")) {
                continue;
            }
            List<String> cells = table.cells(index);
            if (cells.size() != columns.length) {
                throw new BadInputException(
                        file.toString(),
                        index + 1,
                        "there are " + cells.size() + " values where " + columns.length + " are needed ("
                                + String.join(", ", columns) + "). Mend or remove the line.");
            }
            double[] row = new double[columns.length];
            for (int column = 0; column < row.length; column++) {
                Double number = table.number(cells.get(column));
                if (number == null) {
                    throw new BadInputException(
                            file.toString(),
                            index + 1,
                            columns[column] + " must be a number, not '" + cells.get(column)
                                    + "'. Mend or remove the line.");
                }
                row[column] = number;
            }
            rows.add(row);
        }
        if (needed && rows.isEmpty()) {
            throw new BadInputException(
                    file.toString(),
                    Math.max(1, lines.size()),
                    "there are no rows. Copy the file from the data set again.");
        }
        return rows;
    }

    /** The start of the span that every robot's files cover, on the recording's clock. */
    double startSeconds() {
        return robots.values().stream()
                .mapToDouble(track -> track.span().startSeconds())
                .max()
                .orElseThrow();
    }

    /** The length of that span. */
    public double seconds() {
        return robots.values().stream()
                        .mapToDouble(track -> track.span().endSeconds())
                        .min()
                        .orElseThrow()
                - startSeconds();
    }
}
