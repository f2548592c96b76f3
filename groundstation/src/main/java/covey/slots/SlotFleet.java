package covey.slots;

import static java.util.Objects.requireNonNull;

import covey.analysis.Graph;
import covey.fleet.ControllerSpec;
import covey.fleet.Fleet;
import covey.fleet.Task;
import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.law.GossipLaw;
import covey.law.SigmaFeedback;
import covey.law.UserRule;
import covey.message.Estimate;
import covey.score.RobotSnapshot;
import covey.simulation.Simulation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The states of all robots in the paper's model, advanced by the same laws that the firmware uses. */
public final class SlotFleet {
    private final Fleet fleet;
    private final Graph graph;
    private final Graph.Edge[] edges;
    private final GossipLaw[] laws;
    private final Vector[] estimates;
    private final Vector[] positions;
    private final @Nullable Vector[] goals;
    private final boolean moves;
    private @Nullable Vector leader;
    private long messages;
    /** Each robot's own, if the fleet has a rule; otherwise empty. */
    private final List<UserRule> rules = new ArrayList<>();

    private final Map<Integer, Map<String, Integer>> edgesFrom = new HashMap<>();

    public SlotFleet(Fleet fleet, Graph graph, Map<String, Vector> goals) {
        this.fleet = fleet;
        this.graph = graph;
        edges = graph.edges().toArray(Graph.Edge[]::new);
        laws = graph.nodes().stream().map(Graph.Node::law).toArray(GossipLaw[]::new);
        positions = graph.nodes().stream().map(Graph.Node::place).toArray(Vector[]::new);
        estimates = positions.clone();
        IntStream.range(0, fleet.robots().size())
                .forEach(robot -> estimates[robot] =
                        fleet.robots().get(robot).prior().pose().position());
        this.goals = new Vector[positions.length];
        setGoals(goals);
        moves = fleet.rules().task() == Task.FORMATION;
        leader = fleet.rules().leader();
    }

    /** The fleet's rule must be compiled. */
    void useRule(long seed) {
        ControllerSpec rule = fleet.rule();
        if (rule != null) {
            SplittableRandom seeds = new SplittableRandom(~seed);
            fleet.ids().forEach(id -> rules.add(Simulation.ruleOf(id, rule, seeds.nextLong())));
            IntStream.range(0, edges.length)
                    .forEach(edge -> edgesFrom
                            .computeIfAbsent(edges[edge].from(), from -> new LinkedHashMap<>())
                            .put(edges[edge].link().to(), edge));
            rules.forEach(each -> each.setTime(0));
        }
    }

    /** The edge that is used when this one has been drawn; negative if its robot sends nothing. */
    int chosenFor(int drawn, double seconds) {
        if (rules.isEmpty() || drawn < 0) {
            return drawn;
        }
        int robot = edges[drawn].from();
        Map<String, Integer> own = requireNonNull(edgesFrom.get(robot));
        rules.get(robot).setTime(seconds);
        int chosen = own.getOrDefault(
                rules.get(robot)
                        .partner(
                                estimates[robot],
                                List.copyOf(own.keySet()),
                                edges[drawn].link().to()),
                -1);
        if (chosen >= 0 && edges[chosen].to() < rules.size()) {
            rules.get(edges[chosen].to()).setTime(seconds);
        }
        return chosen;
    }

    /** Why each robot's rule has failed, by the robot's id. */
    Map<String, String> failures() {
        Map<String, String> failures = new LinkedHashMap<>();
        for (int robot = 0; robot < rules.size(); robot++) {
            String cause = rules.get(robot).failure();
            if (cause != null) {
                failures.put(graph.nodes().get(robot).id(), cause);
            }
        }
        return failures;
    }

    private Vector ruled(int own, int other, Vector theirs, @Nullable Vector offset, Matrix weight) {
        return own < rules.size()
                ? rules.get(own)
                        .update(
                                laws[own],
                                estimates[own],
                                new UserRule.Meeting(
                                        graph.nodes().get(other).id(), estimates[own], theirs, offset, weight),
                                leader)
                : estimates[own];
    }

    void setGoals(Map<String, Vector> places) {
        Arrays.setAll(goals, node -> places.get(graph.nodes().get(node).id()));
    }

    void lead(Vector state) {
        leader = state;
    }

    @Nullable
    Vector leader() {
        return leader;
    }

    /** One slot, in which the edge with this index is used. */
    public void exchange(int index) {
        Graph.Edge edge = edges[index];
        int i = edge.from();
        int j = edge.to();
        // A landmark is only seen.
        messages += j < fleet.robots().size() ? 2 : 0;
        Vector before = estimates[i];
        Vector partner = estimates[j];
        Vector offset = moves ? positions[j].minus(positions[i]) : null;
        Matrix weight = offset != null && graph.bearings()
                ? edge.link().weightAlong(graph.dimension(), offset.unit())
                : edge.weight();
        Vector sensed = graph.bearings() ? null : offset;
        if (rules.isEmpty()) {
            Vector correction = GossipLaw.correction(weight, before, partner, sensed);
            estimates[i] = laws[i].asInitiator(before, correction, leader);
            estimates[j] = laws[j].asResponder(partner, correction, leader);
        } else {
            estimates[j] = ruled(j, i, before, sensed == null ? null : sensed.times(-1), weight);
            estimates[i] = ruled(i, j, partner, sensed, weight);
        }
        if (moves) {
            drive(i, before);
            drive(j, partner);
        }
    }

    private void drive(int robot, Vector estimateBefore) {
        Vector goal = goals[robot];
        if (goal != null) {
            Vector step = SigmaFeedback.control(fleet.rules().gains().sigma(), estimateBefore, goal);
            estimates[robot] = estimates[robot].plus(step);
            positions[robot] = positions[robot].plus(step);
        }
    }

    /** One round of the synchronous law, in which every robot hears all its neighbours at once. */
    void round(List<Graph.Edge> pairs) {
        synchronousRound(graph, pairs, estimates, leader);
        messages += 2L * pairs.size();
    }

    long messages() {
        return messages;
    }

    /** The synchronous law is for undirected graphs: each linked pair once, with the mean of its weights. */
    static List<Graph.Edge> pairs(Graph graph) {
        return graph.edges().stream()
                .collect(Collectors.groupingBy(
                        edge -> Set.of(edge.from(), edge.to()), LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(both -> {
                    Graph.Edge one = both.get(0);
                    return new Graph.Edge(
                            one.from(),
                            one.to(),
                            1,
                            one.weight()
                                    .plus(both.get(both.size() - 1).weight())
                                    .times(0.5),
                            one.link());
                })
                .toList();
    }

    private static void synchronousRound(
            Graph graph, List<Graph.Edge> pairs, Vector[] states, @Nullable Vector leader) {
        Vector[] sums = Collections.nCopies(states.length, Vector.zero(graph.dimension()))
                .toArray(Vector[]::new);
        for (Graph.Edge pair : pairs) {
            Vector correction = GossipLaw.correction(pair.weight(), states[pair.from()], states[pair.to()], null);
            sums[pair.from()] = sums[pair.from()].plus(correction);
            sums[pair.to()] = sums[pair.to()].minus(correction);
        }
        Arrays.setAll(states, node -> graph.nodes().get(node).law().asInitiator(states[node], sums[node], leader));
    }

    /** Whether the synchronous law magnifies some error, by power iteration. */
    public static boolean synchronousLawDiverges(Graph graph) {
        RandomGenerator random = new SplittableRandom(0);
        Vector zero = Vector.zero(graph.dimension());
        Vector[] errors = graph.nodes().stream()
                .map(node -> node.isFixed() ? zero : Vector.gaussian(graph.dimension(), random))
                .toArray(Vector[]::new);
        List<Graph.Edge> pairs = pairs(graph);
        double[] sizes = new double[2];
        for (int half = 0; half < 2; half++) {
            for (int round = 0; round < 5e6 / (graph.edges().size() + 500); round++) {
                synchronousRound(graph, pairs, errors, zero);
            }
            sizes[half] = Math.sqrt(
                    Stream.of(errors).mapToDouble(error -> error.dot(error)).sum());
        }
        return !Double.isFinite(sizes[1]) || sizes[1] > 1.1 * sizes[0];
    }

    /** The length of the stacked estimation error, measured from where the theory says that it ends. */
    public double error() {
        List<Vector> errors = IntStream.range(0, fleet.robots().size())
                .mapToObj(robot ->
                        fleet.rules().hasPlaces() ? estimates[robot].minus(positions[robot]) : estimates[robot])
                .toList();
        Vector end = !graph.grounded()
                ? graph.conservedMean(errors)
                : fleet.rules().hasPlaces()
                        ? Vector.zero(graph.dimension())
                        : leader != null
                                ? leader
                                : graph.nodes().stream()
                                        .filter(Graph.Node::isFixed)
                                        .findFirst()
                                        .orElseThrow()
                                        .place();
        return Math.sqrt(errors.stream()
                .mapToDouble(error -> Math.pow(error.distanceTo(end), 2))
                .sum());
    }

    public List<RobotSnapshot> snapshots() {
        return IntStream.range(0, fleet.robots().size())
                .mapToObj(robot -> new RobotSnapshot(
                        graph.nodes().get(robot).id(),
                        new Estimate(estimates[robot], 0, null, null, 0),
                        fleet.rules().hasPlaces() ? Pose.at(positions[robot]) : null,
                        goals[robot]))
                .toList();
    }
}
