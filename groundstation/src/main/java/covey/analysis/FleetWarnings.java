package covey.analysis;

import static java.util.Objects.requireNonNull;

import covey.fleet.Fleet;
import covey.fleet.HardwareConfig;
import covey.fleet.Link;
import covey.fleet.RobotSpec;
import covey.fleet.Rules;
import covey.fleet.Task;
import covey.geometry.Grid;
import covey.geometry.Matrix;
import covey.geometry.Vector;
import covey.room.Arena;
import covey.room.FloorPlan;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What looks like a slip in a fleet file, though the fleet may converge all the same. */
final class FleetWarnings {
    private FleetWarnings() {}

    static List<Finding> of(Fleet fleet, Graph graph, Map<String, Vector> goals) {
        List<Finding> findings = new ArrayList<>();
        warn(
                findings,
                weighted(graph, weight -> !weight.isSymmetric()),
                "These weights are not symmetric: %s. The paper's bounds assume that they are; check them for a typing error.");
        warn(
                findings,
                weighted(graph, weight -> !weight.isSemiDefinite()),
                "These weights are not semi-definite, so in some direction they push robots apart: %s. Raise their diagonals, or check them for a typing error.");
        sharing(goals).forEach(robots -> warn(findings, robots, "%s share a goal. Give each its own."));
        if (fleet.rules().hasWheels()) {
            warnOfStarts(findings, fleet);
            findings.addAll(LocatingWarnings.of(fleet));
            findings.addAll(LidarFindings.of(fleet.rules(), goals));
            findings.add(ChannelLoad.of(fleet));
            warnOfPosts(findings, fleet, goals);
            warn(
                    findings,
                    fleet.robots().stream()
                            .filter(robot -> robot.hardware().sight() instanceof HardwareConfig.Camera camera
                                    && camera.hasAlteredView()
                                    && camera.lens().k1() == 0)
                            .map(RobotSpec::id)
                            .toList(),
                    "The camera_options of %s crop or turn the picture, so ranges and bearings will be wrong. Remove that option, or run 'covey calibrate' with it.");
        }
        if (graph.bearings()) {
            sharing(graph.nodes().stream().collect(Collectors.toMap(Graph.Node::id, Graph.Node::place)))
                    .forEach(robots -> warn(
                            findings,
                            robots,
                            "%s are in one place, so there is no bearing between them. Move them apart."));
        }
        if (fleet.rules().task() == Task.FORMATION && !goals.isEmpty()) {
            warn(
                    findings,
                    fleet.ids().stream().filter(id -> !goals.containsKey(id)).toList(),
                    "%s will stay put, having no goal. Give one, or add a 'formation'.");
        }
        if (fleet.links() != null) {
            Set<Link> usable = graph.edges().stream().map(Graph.Edge::link).collect(Collectors.toSet());
            warn(
                    findings,
                    fleet.links().values().stream()
                            .flatMap(List::stream)
                            .filter(link -> !usable.contains(link))
                            .map(link -> link.from() + " to " + link.to())
                            .toList(),
                    "These links are beyond the sensor's range: %s. Remove them, or raise range_m.");
        }
        return findings;
    }

    private static void warnOfPosts(List<Finding> findings, Fleet fleet, Map<String, Vector> goals) {
        Rules rules = fleet.rules();
        rules.landmarks()
                .forEach((id, at) -> warn(
                        findings,
                        goals.keySet().stream()
                                .filter(robot -> at.distanceTo(requireNonNull(goals.get(robot)))
                                        < rules.chassis().wallSpacingMetres()
                                                + requireNonNull(rules.room()
                                                                        .posts()
                                                                        .get(id))
                                                                .diameterMetres()
                                                        / 2)
                                .toList(),
                        "The post of " + id
                                + " stands too near the place of %s, which would end blocked. Move one of them."));
    }

    private static void warnOfStarts(List<Finding> findings, Fleet fleet) {
        List<RobotSpec> placed = fleet.robots().stream()
                .filter(robot -> robot.start() != null || robot.prior().isMark())
                .toList();
        FloorPlan plan = fleet.rules().floorPlan();
        double diameter = fleet.rules().chassis().diameterMetres();
        Arena arena = fleet.rules().arena();
        Grid<RobotSpec> grid =
                new Grid<>(diameter, placed, robot -> robot.placed().position());
        warn(
                findings,
                placed.stream()
                        .filter(robot -> grid.within(robot.placed().position()).size() > 1)
                        .map(RobotSpec::id)
                        .toList(),
                "%s would start touching. Move their starts apart.");
        warn(
                findings,
                placed.stream()
                        .filter(robot -> arena != null
                                && arena.clearanceMetres(robot.placed().position()) < diameter / 2)
                        .map(RobotSpec::id)
                        .toList(),
                "%s would start outside the arena. Move the start, or widen the arena.");
        warn(
                findings,
                placed.stream()
                        .filter(robot -> plan.clearanceMetres(
                                        robot.placed().position().x(),
                                        robot.placed().position().y(),
                                        diameter)
                                < diameter / 2)
                        .map(RobotSpec::id)
                        .toList(),
                "%s would start in an obstacle. Move the start.");
    }

    private static List<String> weighted(Graph graph, Predicate<Matrix> wrong) {
        return Stream.concat(
                        graph.edges().stream()
                                .map(Graph.Edge::link)
                                .filter(link -> link.weight() != null && wrong.test(link.weight()))
                                .map(link -> link.from() + " to " + link.to()),
                        graph.nodes().stream()
                                .filter(node -> node.law().leaderWeight() != null
                                        && wrong.test(node.law().leaderWeight()))
                                .map(node -> node.id() + " to the leader"))
                .toList();
    }

    private static List<List<String>> sharing(Map<String, Vector> places) {
        return places.keySet().stream()
                .sorted()
                .collect(Collectors.groupingBy(id -> String.valueOf(places.get(id)), TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .filter(group -> group.size() > 1)
                .toList();
    }

    private static void warn(List<Finding> findings, List<String> names, String sentence) {
        if (!names.isEmpty()) {
            findings.add(Finding.warning(sentence.formatted(Finding.names(names))));
        }
    }
}
