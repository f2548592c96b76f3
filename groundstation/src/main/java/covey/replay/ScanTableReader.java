package covey.replay;

import static java.util.Objects.requireNonNullElse;

import covey.device.LaserScan;
import covey.fleet.Fleet;
import covey.fleet.Sensing;
import covey.geometry.Vector;
import covey.input.BadInputException;
import covey.input.Numbers;
import covey.input.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Reads a recording's {@code scans.csv}. */
final class ScanTableReader {
    static final String HEADER = "time,robot,angle_min_rad,angle_step_rad,ranges_m";

    private static final int MOST_BEAMS = 20_000;

    private ScanTableReader() {}

    /** Each robot's scans within the odometry's span, in order, and timed from the start of that. */
    static Map<String, List<RecordedRobot.Scan>> read(RecordingTable table, Fleet fleet, DoubleSummaryStatistics span) {
        Sensing.Scan lidar = fleet.rules().sensing().scan();
        if (lidar == null) {
            throw table.wrong(
                    "fleet.yaml gives the robots no lidar. Add 'sensing: {scan: {range_m: 12}}', with your lidar's reach.");
        }
        Supplier<BadInputException> misnamed =
                () -> table.wrong("its columns are " + table.columns() + ". Name them " + HEADER + ".");
        String first = table.angleColumn("angle_min").orElseThrow(misnamed);
        String step = table.angleColumn("angle_step").orElseThrow(misnamed);
        if (!table.has("ranges")) {
            throw misnamed.get();
        }
        Map<String, List<RecordedRobot.Scan>> scans = new HashMap<>();
        for (Table.Row row : table.rows()) {
            String robot = table.robot(row);
            List<Integer> millimetres = millimetres(row, lidar);
            double stepRadians = RecordingTable.radians(row, step);
            if (stepRadians == 0 || Math.abs(stepRadians) * (millimetres.size() - 1) > 2.02 * Math.PI) {
                throw row.wrong(millimetres.size() + " beams that are " + row.text(step)
                        + " apart make no scan of up to one turn. Check the step and its unit.");
            }
            LaserScan scan = new LaserScan(
                    Vector.zero(2),
                    RecordingTable.radians(row, first),
                    stepRadians,
                    lidar.leastMetres(),
                    millimetres,
                    0,
                    requireNonNullElse(lidar.sweepSeconds(), 0.0) / millimetres.size());
            double seconds = row.number("time");
            if (seconds >= span.getMin() && seconds <= span.getMax()) {
                scans.computeIfAbsent(robot, id -> new ArrayList<>())
                        .add(RecordedRobot.Scan.of(seconds - span.getMin(), scan));
            }
        }
        scans.values().forEach(list -> list.sort(Comparator.comparingDouble(RecordedRobot.Scan::seconds)));
        return scans;
    }

    /** ROS writes inf or nan for a beam with no return. Python writes brackets round a list. */
    private static List<Integer> millimetres(Table.Row row, Sensing.Scan lidar) {
        String[] words = row.text("ranges").replaceAll("^\\[|]$", "").strip().split(",?\\s+", MOST_BEAMS + 1);
        if (words.length < 2 || words.length > MOST_BEAMS) {
            throw row.wrong("a scan has from 2 to " + MOST_BEAMS
                    + " ranges, with spaces between them. Mend or remove the row.");
        }
        List<Integer> millimetres = new ArrayList<>(words.length);
        for (String word : words) {
            Double metres = Table.isMissing(word) ? Double.valueOf(0) : Numbers.parse(word.replace(',', '.'));
            if (metres == null || metres < 0) {
                throw row.wrong("range " + (millimetres.size() + 1) + " is '" + word
                        + "'. Give metres, or 0 for a beam with no return.");
            }
            millimetres.add(metres > lidar.rangeMetres() ? 0 : (int) Math.round(1000 * metres));
        }
        return millimetres;
    }
}
