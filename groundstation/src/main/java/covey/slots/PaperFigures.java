package covey.slots;

import static java.util.Objects.requireNonNull;

import covey.analysis.Graph;
import covey.fleet.Fleet;
import covey.fleet.Task;
import covey.geometry.Rotation;
import covey.geometry.Scalars;
import covey.geometry.Vector;
import covey.input.Numbers;
import covey.plot.Chart;
import covey.score.RobotSnapshot;
import covey.trial.Entry;
import covey.trial.TrialSink;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The paper's figures of one run, as SVG. It is that run's journal. */
public final class PaperFigures implements TrialSink {
    private static final int MOST_LINES = 10;
    private static final double[] SNAPSHOT_SHARES = {0, 0.02, 0.1, 1};
    /** Three dimensions are seen from this far round, and this far above. */
    private static final Rotation AZIMUTH = Rotation.ofDegrees(-125);

    private static final Rotation ELEVATION = Rotation.ofDegrees(22);

    private final Fleet fleet;
    private final Graph graph;
    private final double slotsPerSecond;
    private final NavigableMap<Double, List<RobotSnapshot>> moments = new TreeMap<>();

    public PaperFigures(Fleet fleet, double slotsPerSecond) {
        this.fleet = fleet;
        this.slotsPerSecond = slotsPerSecond;
        graph = Graph.of(fleet);
    }

    @Override
    public void write(Entry entry) {
        if (entry instanceof Entry.Sample sample) {
            moments.computeIfAbsent(Math.rint(sample.seconds() * slotsPerSecond), slot -> new ArrayList<>())
                    .add(sample.snapshot());
        }
    }

    /** Each by the end of its file's name. */
    public Map<String, String> svgs() {
        Map<String, String> svgs = new LinkedHashMap<>();
        svgs.put("network", network().svg());
        for (int axis = 0; axis < graph.dimension(); axis++) {
            svgs.put("state-" + (axis + 1), state(axis).svg());
        }
        for (int index = 0; index < SNAPSHOT_SHARES.length && graph.dimension() > 1; index++) {
            svgs.put(
                    "snapshot-" + (index + 1),
                    snapshot(requireNonNull(moments.ceilingKey(SNAPSHOT_SHARES[index] * moments.lastKey())))
                            .svg());
        }
        return svgs;
    }

    private Chart state(int axis) {
        Chart chart = new Chart(
                fleet.name() + ": coordinate " + (axis + 1)
                        + (fleet.rules().hasPlaces() ? " of each estimate" : " of each state"),
                "slot k",
                "",
                Chart.Scale.LINEAR);
        double[] slots = moments.keySet().stream().mapToDouble(slot -> slot).toArray();
        ToDoubleFunction<RobotSnapshot> value =
                robot -> robot.estimate().position().get(axis);
        if (fleet.robots().size() > MOST_LINES) {
            List<DoubleSummaryStatistics> all = moments.values().stream()
                    .map(robots -> robots.stream().mapToDouble(value).summaryStatistics())
                    .toList();
            return chart.band(
                            "all " + fleet.robots().size(),
                            slots,
                            all.stream()
                                    .mapToDouble(DoubleSummaryStatistics::getMin)
                                    .toArray(),
                            all.stream()
                                    .mapToDouble(DoubleSummaryStatistics::getMax)
                                    .toArray())
                    .line(
                            "mean",
                            slots,
                            all.stream()
                                    .mapToDouble(DoubleSummaryStatistics::getAverage)
                                    .toArray());
        }
        IntStream.range(0, fleet.robots().size())
                .forEach(robot -> chart.line(
                        fleet.robots().get(robot).id(),
                        slots,
                        moments.values().stream()
                                .map(robots -> robots.get(robot))
                                .mapToDouble(value)
                                .toArray()));
        return chart;
    }

    /** States that are no places stand on a circle. */
    private Chart network() {
        int count = graph.nodes().size();
        boolean placed = fleet.rules().hasPlaces() && graph.dimension() > 1;
        List<Vector> places = IntStream.range(0, count)
                .mapToObj(node -> placed
                        ? graph.nodes().get(node).place()
                        : Rotation.ofDegrees(90 - 360.0 * node / count).direction())
                .toList();
        Chart chart = draw(picture(fleet.name() + ": the network", places), places, "robots");
        return placed ? chart : chart.withoutAxes();
    }

    private Chart snapshot(double slot) {
        List<RobotSnapshot> robots = requireNonNull(moments.get(slot));
        boolean moves = fleet.rules().task() == Task.FORMATION;
        Function<RobotSnapshot, Vector> shown = robot -> moves
                ? requireNonNull(robot.truth()).position()
                : robot.estimate().position();
        List<Vector> places = IntStream.range(0, graph.nodes().size())
                .mapToObj(node -> node < robots.size()
                        ? shown.apply(robots.get(node))
                        : graph.nodes().get(node).place())
                .toList();
        List<Vector> targets = robots.stream()
                .flatMap(robot -> Stream.ofNullable(
                        moves
                                ? robot.goal()
                                : robot.truth() == null ? null : robot.truth().position()))
                .toList();
        Chart chart = picture(
                fleet.name() + " at k = " + (long) slot,
                Stream.concat(places.stream(), targets.stream()).toList());
        if (!targets.isEmpty()) {
            chart.dots(moves ? "goals" : "true places", across(targets, 0), across(targets, 1));
        }
        return draw(chart, places, moves ? "robots" : fleet.rules().hasPlaces() ? "estimates" : "states");
    }

    /** With three dimensions or more it shows the first three, and their axes. */
    private Chart picture(String title, List<Vector> points) {
        if (points.get(0).dimension() < 3) {
            return new Chart(title, "", "", Chart.Scale.MAP);
        }
        Chart chart = new Chart(title, "", "", Chart.Scale.MAP).withoutAxes();
        double reach =
                Scalars.rounded(points.stream().mapToDouble(Vector::norm).max().orElseThrow() * 1.2 + 0.05, 1);
        for (int axis = 0; axis < 3; axis++) {
            List<Vector> ends = List.of(Vector.zero(3), Vector.axis(3, axis).times(reach));
            chart.dashed("", across(ends, 0), across(ends, 1))
                    .label("xyz".charAt(axis) + " = " + Numbers.brief(reach), across(ends, 0)[1], across(ends, 1)[1]);
        }
        return chart;
    }

    private Chart draw(Chart chart, List<Vector> places, String name) {
        Vector gap = Vector.of(Double.NaN, Double.NaN);
        List<Vector> links = graph.edges().stream()
                .flatMap(edge -> Stream.of(places.get(edge.from()), places.get(edge.to()), gap))
                .toList();
        chart.thin("links", across(links, 0), across(links, 1));
        for (boolean fixed : List.of(false, true)) {
            List<Vector> dots = IntStream.range(0, places.size())
                    .filter(node -> graph.nodes().get(node).isFixed() == fixed)
                    .mapToObj(places::get)
                    .toList();
            if (!dots.isEmpty()) {
                chart.dots(fixed ? "beacons" : name, across(dots, 0), across(dots, 1));
            }
        }
        for (int node = 0; node < places.size() && places.size() <= MOST_LINES; node++) {
            chart.label(
                    graph.nodes().get(node).id(),
                    onPaper(places.get(node)).x(),
                    onPaper(places.get(node)).y());
        }
        return chart;
    }

    private static double[] across(List<Vector> points, int axis) {
        return points.stream().mapToDouble(point -> onPaper(point).get(axis)).toArray();
    }

    private static Vector onPaper(Vector point) {
        if (point.dimension() < 3) {
            return point;
        }
        Vector turned = AZIMUTH.rotate(point.resized(2));
        return Vector.of(turned.x(), ELEVATION.sin() * turned.y() + ELEVATION.cos() * point.get(2));
    }
}
