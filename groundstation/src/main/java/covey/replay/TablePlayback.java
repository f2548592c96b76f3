package covey.replay;

import static java.util.Objects.requireNonNull;

import covey.fleet.Fleet;
import covey.fleet.Sensing;
import covey.fleet.file.FleetFile;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Sighting;
import covey.geometry.Statistics;
import covey.geometry.Vector;
import covey.input.BadInputException;
import covey.input.Table;
import covey.input.Value;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes a playback of a folder that anyone can write: a fleet file, and tables of odometry, sightings or scans, and perhaps truth. */
final class TablePlayback {
    private static final String FLEET = "fleet.yaml";
    private static final String ODOMETRY = "odometry.csv";
    private static final String SIGHTINGS = "sightings.csv";
    private static final String SCANS = "scans.csv";
    private static final String TRUTH = "truth.csv";

    /** Truth is not made up across a longer gap. */
    private static final double LONGEST_GAP_SECONDS = 1.05;

    private static final int MOST_WARNINGS = 5;

    private final Fleet fleet;
    private final double delaySeconds;

    /** The first row that was left out for each cause. */
    private final Map<String, String> warnings = new LinkedHashMap<>();

    private long unusable;

    private TablePlayback(Path file, Map<String, String> settings) {
        fleet = FleetFile.read(file, settings);
        if (!fleet.rules().hasWheels()) {
            throw new BadInputException(file + ": a recording is of robots on wheels. Write 'model: romi'.");
        }
        // The default delay is the reference robot's camera's, and says nothing of another logger's time stamps.
        delaySeconds = Value.parse(file.toString(), fleet.text()).find("sensing", "delay_s") == null
                ? 0
                : fleet.rules().sensing().sight().delaySeconds();
    }

    static boolean isIn(RecordingFolder folder) {
        return folder.has(ODOMETRY) || folder.has(SIGHTINGS) || folder.has(SCANS);
    }

    static Playback of(RecordingFolder folder, Map<String, String> settings) {
        return new TablePlayback(folder.file(FLEET), settings).read(folder);
    }

    private Playback read(RecordingFolder folder) {
        RecordingTable moves = new RecordingTable(folder.file(ODOMETRY), fleet, "time,robot,path_m,turn_rad", 3);
        DoubleSummaryStatistics span = moves.times();
        if (!(span.getMax() > span.getMin())) {
            throw moves.wrong("its rows span no time. Give a row for each step of each robot.");
        }
        Map<String, Series> odometry = odometry(moves);
        odometry.values().forEach(totals -> span.accept(totals.startSeconds()));
        Map<String, List<RecordedRobot.Scan>> scans = Map.of();
        if (folder.has(SCANS)) {
            RecordingTable swept = new RecordingTable(folder.file(SCANS), fleet, ScanTableReader.HEADER, 2);
            requireOverlap(swept, span);
            scans = ScanTableReader.read(swept, fleet, span);
        }
        Map<String, List<RecordedRobot.Arrival>> sightings = Map.of();
        if (folder.has(SIGHTINGS) || !folder.has(SCANS)) {
            RecordingTable seen =
                    new RecordingTable(folder.file(SIGHTINGS), fleet, "time,robot,target,range_m,bearing_rad", 3);
            requireOverlap(seen, span);
            sightings = sightings(seen, span);
        }
        Map<String, Series> truth = Map.of();
        if (folder.has(TRUTH)) {
            RecordingTable places = new RecordingTable(folder.file(TRUTH), fleet, "time,robot,x,y", 4);
            requireOverlap(places, span);
            truth = truth(places);
        }
        Series still = new Series(List.of(new double[3]));
        Map<String, RecordedRobot> robots = new LinkedHashMap<>();
        for (String id : fleet.ids()) {
            if (!odometry.containsKey(id)) {
                warnings.put(id, moves.file + " has no row for " + id + ", which is taken to stand still.");
            }
            robots.put(
                    id,
                    new RecordedRobot(
                            odometry.getOrDefault(id, still).since(span.getMin()),
                            sightings.getOrDefault(id, List.of()),
                            scans.getOrDefault(id, List.of()),
                            truthOf(truth.get(id), span.getMin())));
        }
        return new Playback(
                folder.name(),
                fleet,
                robots,
                span.getMax() - span.getMin(),
                unusable,
                warnings.values().stream().limit(MOST_WARNINGS).toList());
    }

    private static void requireOverlap(RecordingTable table, DoubleSummaryStatistics span) {
        DoubleSummaryStatistics times = table.times();
        if (times.getCount() > 0 && (times.getMin() > span.getMax() || times.getMax() < span.getMin())) {
            throw table.wrong("it shares no time with " + ODOMETRY + ". Give seconds, on one clock.");
        }
    }

    private static Map<String, Series> odometry(RecordingTable table) {
        String turn = table.angleColumn("turn")
                .orElseThrow(() -> table.wrong("there is no column turn_rad. Add it, with the unit in its name."));
        Map<String, Series> steps = byRobot(table, table.rows().stream(), row ->
                new double[] {row.number("time"), table.metres(row, "path"), RecordingTable.radians(row, turn)});
        steps.replaceAll((id, series) -> totals(series.rows()));
        return steps;
    }

    /** The first step has no row before it, and is taken to have lasted as long as most. */
    private static Series totals(List<double[]> steps) {
        double usualSeconds = steps.size() < 2
                ? 0
                : Statistics.median(
                        IntStream.range(1, steps.size()).mapToDouble(row -> steps.get(row)[0] - steps.get(row - 1)[0]));
        double[] total = {steps.get(0)[0] - usualSeconds, 0, 0};
        List<double[]> totals = new ArrayList<>(List.of(total));
        for (double[] step : steps) {
            total = new double[] {step[0], total[1] + step[1], total[2] + step[2]};
            totals.add(total);
        }
        return new Series(totals);
    }

    private static Map<String, Series> byRobot(
            RecordingTable table, Stream<Table.Row> rows, Function<Table.Row, double[]> numbers) {
        return rows.collect(Collectors.groupingBy(
                table::robot,
                HashMap::new,
                Collectors.mapping(numbers, Collectors.collectingAndThen(Collectors.toList(), Series::sorted))));
    }

    /** Outside the odometry's span, nothing says where a sighting was taken from. */
    private Map<String, List<RecordedRobot.Arrival>> sightings(RecordingTable table, DoubleSummaryStatistics span) {
        if (table.has("bearing") || (table.angleColumn("bearing").isEmpty() && !table.has("range"))) {
            throw table.wrong("its columns are " + table.columns()
                    + ". Name the last two range_m and bearing_rad, with their units.");
        }
        String bearing = table.angleColumn("bearing").orElse("bearing_rad");
        Sensing.Sight sight = fleet.rules().sensing().sight();
        List<String> read = List.of("time", "robot", "target", "range", bearing);
        if (sight.ranges() && !table.has("range")) {
            table.refuseColumnsBut(read, "range_m", "bearing_only");
        }
        if (sight.bearings() && !table.has(bearing)) {
            table.refuseColumnsBut(read, "bearing_rad", "range_only");
        }
        Set<String> known = new LinkedHashSet<>(fleet.rules().room().posts().keySet());
        known.addAll(fleet.ids());
        Map<String, List<RecordedRobot.Arrival>> arrivals = new HashMap<>();
        for (Table.Row row : table.rows()) {
            String robot = table.robot(row);
            Sighting sighting = sighting(table, row, bearing);
            double seconds = row.number("time");
            if (!known.contains(sighting.target())) {
                leaveOut(row, "fleet.yaml has no robot or landmark '" + sighting.target() + "'");
            } else if (sighting.target().equals(robot)) {
                leaveOut(row, "a robot cannot see itself");
            } else if (sighting.rangeMetres() == null && !sighting.hasBearing()) {
                leaveOut(row, "it has no range above 0, and no bearing, that 'sensing' allows");
            } else if (seconds >= span.getMin() && seconds <= span.getMax()) {
                arrivals.computeIfAbsent(robot, id -> new ArrayList<>())
                        .add(new RecordedRobot.Arrival(seconds - span.getMin(), sighting));
            }
        }
        arrivals.values().forEach(list -> list.sort(Comparator.comparingDouble(RecordedRobot.Arrival::seconds)));
        return arrivals;
    }

    /** With only what the fleet file's sensor gives. Radios write a range of 0 when they fail. */
    private Sighting sighting(RecordingTable table, Table.Row row, String bearing) {
        if (!table.isGiven(row, "range") && !table.isGiven(row, bearing)) {
            throw row.wrong("there is neither a range nor a bearing. Give one, or remove the row.");
        }
        double metres = table.isGiven(row, "range") ? table.metres(row, "range") : 0;
        if (metres < 0) {
            throw row.wrong("range is " + row.text("range") + ". Give a distance, or leave it empty.");
        }
        Vector direction = table.isGiven(row, bearing)
                ? Rotation.ofRadians(RecordingTable.radians(row, bearing)).direction()
                : Vector.zero(2);
        Sensing.Sight sight = fleet.rules().sensing().sight();
        return new Sighting(
                row.text("target"),
                sight.bearings() ? direction : Vector.zero(2),
                sight.ranges() && metres > 0 ? metres : null,
                delaySeconds);
    }

    private void leaveOut(Table.Row row, String cause) {
        unusable++;
        if (warnings.size() < MOST_WARNINGS && !warnings.containsKey(cause)) {
            warnings.put(
                    cause,
                    requireNonNull(
                            row.wrong(cause + ". Such rows are left out.").getMessage()));
        }
    }

    private static Map<String, Series> truth(RecordingTable table) {
        return byRobot(
                table, table.rows().stream().filter(row -> table.isGiven(row, "x") && table.isGiven(row, "y")), row ->
                        new double[] {row.number("time"), row.number("x"), row.number("y")});
    }

    private static RecordedRobot.Truth truthOf(@Nullable Series places, double originSeconds) {
        if (places == null) {
            return RecordedRobot.Truth.NONE;
        }
        Series since = places.since(originSeconds);
        List<double[]> rows = since.rows();
        Map<Boolean, List<double[]>> byLoneliness = IntStream.range(0, rows.size())
                .boxed()
                .collect(Collectors.partitioningBy(
                        index -> (index == 0 || rows.get(index)[0] - rows.get(index - 1)[0] > LONGEST_GAP_SECONDS)
                                && (index == rows.size() - 1
                                        || rows.get(index + 1)[0] - rows.get(index)[0] > LONGEST_GAP_SECONDS),
                        Collectors.mapping(rows::get, Collectors.toList())));
        return new TableTruth(
                new Series(requireNonNull(byLoneliness.get(false))), requireNonNull(byLoneliness.get(true)));
    }

    private record TableTruth(Series dense, List<double[]> loneRows) implements RecordedRobot.Truth {
        @Override
        public @Nullable Pose at(double seconds, Rotation heading) {
            return dense.covers(seconds, Replay.SCORE_SECONDS / 2, LONGEST_GAP_SECONDS)
                    ? new Pose(dense.at(seconds), heading)
                    : null;
        }
    }
}
