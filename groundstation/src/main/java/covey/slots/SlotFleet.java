package covey.slots;

import covey.analysis.Graph;
import covey.fleet.ExchangeKind;
import covey.fleet.Fleet;
import covey.fleet.Task;
import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.law.GossipLaw;
import covey.law.RuleCalls;
import covey.law.SigmaFeedback;
import covey.law.UserRule;
import covey.message.Estimate;
import covey.score.RobotSnapshot;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The states of all robots in the paper's model, advanced by the same laws that the firmware uses. */
public final class SlotFleet {
    private final Fleet fleet;

    private Graph graph;
    private Graph.Edge[] edges;
    private final GossipLaw[] laws;
    private final Vector[] estimates;
    private final Vector[] positions;
    private final @Nullable Vector[] goals;
    private final boolean moves;
    private @Nullable Vector leader;
    private long messages;
    private @Nullable SlotRules rules;
    private BooleanSupplier isLost = () -> false;

    /** By initiator and responder: the corrections whose replies were lost, which the firmware makes good at the next exchange. */
    private final Map<List<Integer>, Vector> owed = new HashMap<>();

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

    void use(SlotRules users) {
        rules = users;
        users.relink(graph);
    }

    /** Each message is dropped when this says so. */
    void loseMessages(BooleanSupplier lost) {
        isLost = lost;
    }

    /** The same robots with other links. */
    void relink(Graph other) {
        graph = other;
        edges = other.edges().toArray(Graph.Edge[]::new);
        if (rules != null) {
            rules.relink(other);
        }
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

    /** One slot, in which the edge with this index is drawn. True if its initiator has completed an exchange. */
    public boolean exchange(int drawn, double seconds) {
        if (rules != null) {
            return exchangeByRule(rules, drawn, seconds);
        }
        Graph.Edge edge = edges[drawn];
        int i = edge.from();
        int j = edge.to();
        if (!arrives(j)) {
            return false;
        }
        Vector before = estimates[i];
        Vector partner = estimates[j];
        Vector due = owed.isEmpty() ? null : owed.remove(List.of(i, j));
        Vector correction = GossipLaw.correction(
                weightOf(edge), due == null ? before : before.plusScaled(-laws[i].step(), due), partner, sensed(edge));
        estimates[j] = laws[j].asResponder(partner, correction, leader);
        due = due == null ? correction : due.plus(correction);
        boolean answered = arrives(j);
        if (answered) {
            estimates[i] = laws[i].asInitiator(before, due, leader);
            drive(i, before);
        } else if (!fleet.anchored()) {
            owed.put(List.of(i, j), due);
        }
        drive(j, partner);
        return answered;
    }

    /** Sends one message of an exchange with this node. A landmark is only seen, so it needs none. */
    private boolean arrives(int partner) {
        if (isLandmark(partner)) {
            return true;
        }
        messages++;
        return !isLost.getAsBoolean();
    }

    private boolean isLandmark(int node) {
        return node >= fleet.robots().size();
    }

    private Matrix weightOf(Graph.Edge edge) {
        return moves && graph.bearings()
                ? edge.link()
                        .weightAlong(
                                graph.dimension(),
                                positions[edge.to()]
                                        .minus(positions[edge.from()])
                                        .unit())
                : edge.weight();
    }

    private @Nullable Vector sensed(Graph.Edge edge) {
        return moves && !graph.bearings() ? positions[edge.to()].minus(positions[edge.from()]) : null;
    }

    private boolean exchangeByRule(SlotRules users, int drawn, double seconds) {
        int i = edges[drawn].from();
        Vector before = estimates[i];
        List<Graph.Edge> chosen = users.choose(edges[drawn], before, seconds);
        if (chosen.isEmpty()) {
            return false;
        }
        Graph.Edge first = chosen.get(0);
        UserRule own = users.at(i, seconds);
        RuleCalls.Meeting meeting = null;
        if (isLandmark(first.to())) {
            meeting = new RuleCalls.Meeting(
                    first.link().to(), true, before, estimates[first.to()], sensed(first), weightOf(first));
        } else {
            Vector message = own.message(before, first.link().to(), true);
            if (message == null) {
                return false;
            }
            for (Graph.Edge edge : chosen) {
                meeting = deliver(users.at(edge.to(), seconds), edge, message);
            }
            if (meeting == null && own.exchange() == ExchangeKind.PAIR) {
                return false;
            }
        }
        if (meeting != null) {
            estimates[i] = own.update(laws[i], before, meeting, leader);
        }
        drive(i, before);
        return true;
    }

    /** The responder's half. It gives the initiator's view of the exchange, if a reply has reached it. */
    private RuleCalls.@Nullable Meeting deliver(UserRule responder, Graph.Edge edge, Vector message) {
        int j = edge.to();
        if (!arrives(j)) {
            return null;
        }
        Vector before = estimates[j];
        Vector offset = sensed(edge);
        Matrix weight = weightOf(edge);
        Vector reply = responder.exchange() == ExchangeKind.PAIR
                ? responder.message(before, edge.link().from(), false)
                : null;
        estimates[j] = responder.update(
                laws[j],
                before,
                new RuleCalls.Meeting(
                        edge.link().from(), false, before, message, offset == null ? null : offset.times(-1), weight),
                leader);
        drive(j, before);
        return reply != null && arrives(j)
                ? new RuleCalls.Meeting(edge.link().to(), true, estimates[edge.from()], reply, offset, weight)
                : null;
    }

    private void drive(int robot, Vector estimateBefore) {
        Vector goal = goals[robot];
        if (moves && goal != null) {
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
        return Math.sqrt(IntStream.range(0, errors.size())
                .filter(robot -> fleet.robots().get(robot).scored())
                .mapToDouble(robot -> Math.pow(errors.get(robot).distanceTo(end), 2))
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
