package covey.analysis;

import covey.geometry.Matrix;
import covey.geometry.Spectrum;
import covey.geometry.Vector;
import covey.law.GossipLaw;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Whether the links can fix the answer at all, whatever the gains; and if not, who is left free. */
public final class Structure {
    static final double NEGLIGIBLE = 1e-6;
    private static final int LARGEST_FACTORED = 1000;

    private final Graph graph;
    private final int dimension;
    private final NullSpace unseen;
    private final NullSpace free;

    /** Which nodes are linked, in a large fleet whose weights are all positive definite. That spares a factorisation. */
    private final int @Nullable [] groups;

    public Structure(Graph graph) {
        this.graph = graph;
        dimension = graph.dimension();
        boolean plain = graph.hasPlainWeights();
        groups = plain
                        && graph.size() > LARGEST_FACTORED
                        && graph.nodes().stream().allMatch(node -> node.law().leaderWeight() == null)
                        && graph.edges().stream()
                                .map(Graph.Edge::weight)
                                .distinct()
                                .allMatch(Structure::isDefinite)
                ? linkedGroups(graph)
                : null;
        if (groups != null) {
            int[] of = groups;
            Set<Integer> held = IntStream.range(0, of.length)
                    .filter(node -> graph.nodes().get(node).isFixed())
                    .mapToObj(node -> of[node])
                    .collect(Collectors.toSet());
            unseen = NullSpace.ofGroups(of, group -> true, dimension);
            free = NullSpace.ofGroups(of, group -> graph.grounded() && !held.contains(group), dimension);
            return;
        }
        unseen = NullSpace.of(new Dynamics(graph).laplacian(), plain);
        free = graph.grounded() && !isSettledByBeacons()
                ? NullSpace.of(groundedDrift(), plain)
                : new NullSpace(0, List.of());
    }

    private static boolean isDefinite(Matrix weight) {
        return Spectrum.of(weight).smallest() > 1e-9 * Math.abs(weight.trace());
    }

    private static int[] linkedGroups(Graph graph) {
        int[] group = IntStream.range(0, graph.nodes().size()).toArray();
        graph.edges().stream()
                .filter(edge -> edge.chance() > 0)
                .forEach(edge -> group[root(group, edge.from())] = root(group, edge.to()));
        return IntStream.range(0, group.length).map(node -> root(group, node)).toArray();
    }

    /** Saves a second factorisation in the usual case. */
    private boolean isSettledByBeacons() {
        long places =
                graph.fixedNodes().stream().map(Graph.Node::place).distinct().count();
        return unseen.dimension() == trivialMotions() && places >= (graph.bearings() ? 2 : 1);
    }

    private BlockMatrix groundedDrift() {
        BlockMatrix drift = new Dynamics(
                        graph.withLaws(law -> new GossipLaw(Math.signum(law.alpha()), law.theta(), law.leaderWeight())))
                .drift();
        double pin = drift.rowSumBound() == 0 ? 1 : drift.rowSumBound();
        IntStream.range(0, graph.nodes().size())
                .filter(node -> graph.nodes().get(node).isFixed())
                .forEach(node -> drift.add(node, node, pin, Matrix.identity(dimension)));
        return drift;
    }

    /** Moving all together, and for bearings growing too. */
    private int trivialMotions() {
        return dimension + (graph.bearings() && graph.nodes().size() > 1 ? 1 : 0);
    }

    int laplacianRank() {
        return graph.size() - unseen.dimension();
    }

    public boolean fixesTheAnswer() {
        return graph.grounded() ? free.dimension() == 0 : unseen.dimension() == dimension;
    }

    /** Whether the links hold the shape, leaving at most its place and size open. */
    public boolean holdsTheShape() {
        return fixesTheAnswer() || unseen.dimension() == trivialMotions();
    }

    List<Finding> findings() {
        List<Finding> findings = new ArrayList<>();
        if (!fixesTheAnswer()) {
            findings.add(Finding.error(defect()));
        }
        findings.add(Finding.info("The expected Laplacian has rank " + laplacianRank() + " of " + graph.size()
                + ", so its null space has " + unseen.dimension() + " dimensions; " + trivialMotions() + " of them "
                + (graph.bearings() ? "move or scale" : "move") + " the whole fleet."));
        findings.add(Finding.info(graph.bearings() ? rigidity() : spanningTree()));
        return findings;
    }

    private String rigidity() {
        String rigid = unseen.dimension() == trivialMotions()
                ? "The network is bearing rigid"
                : "The network is not bearing rigid";
        return rigid + (fixesTheAnswer() ? ", and its beacons suffice." : ".");
    }

    private String spanningTree() {
        Map<List<Integer>, Matrix> expected = new HashMap<>();
        (groups == null ? graph.edges() : List.<Graph.Edge>of())
                .forEach(edge -> expected.merge(
                        List.of(Math.min(edge.from(), edge.to()), Math.max(edge.from(), edge.to())),
                        edge.weight().times(edge.chance()),
                        Matrix::plus));
        int[] group = groups == null ? IntStream.range(0, graph.nodes().size()).toArray() : groups;
        expected.forEach((ends, weight) -> {
            if (root(group, ends.get(0)) != root(group, ends.get(1)) && isDefinite(weight)) {
                group[root(group, ends.get(0))] = root(group, ends.get(1));
            }
        });
        List<String> apart = IntStream.range(0, group.length)
                .filter(node -> root(group, node) != root(group, 0))
                .mapToObj(graph::id)
                .toList();
        return apart.isEmpty()
                ? "There is a positive spanning tree: links with positive definite expected weights join all robots."
                : "There is no positive spanning tree: no path of positive definite expected weights joins "
                        + graph.id(0) + " to " + Finding.names(apart) + ".";
    }

    private static int root(int[] group, int node) {
        int root = node;
        while (group[root] != root) {
            group[root] = group[group[root]];
            root = group[root];
        }
        return root;
    }

    /** What is left open, and a remedy. */
    public String defect() {
        if (!graph.grounded()) {
            return "There is no consensus: the robots fall into " + clusters().size() + " clusters, "
                    + Finding.names(clusters().stream()
                            .map(cluster -> "{" + Finding.names(cluster).replace(" and ", ", ") + "}")
                            .toList())
                    + ". " + LinkAdvice.links(graph, unseen);
        }
        if (graph.bearings() && graph.fixedNodes().size() < 2) {
            return "Bearings fix neither the position nor the scale of the network, so it needs two beacons, and there are "
                    + graph.fixedNodes().size() + ". "
                    + LinkAdvice.beacons(graph, 2 - graph.fixedNodes().size())
                    + (holdsTheShape() ? "" : " Its shape is not rigid either. " + LinkAdvice.links(graph, unseen));
        }
        String remedy = LinkAdvice.links(graph, free);
        return "The " + (graph.fixedNodes().isEmpty() ? "leader's weights" : "beacons") + " do not suffice: "
                + freedoms() + ". "
                + (remedy.isEmpty()
                        ? "Give a robot a leader_weight that acts in those directions, with theta between 0 and 1."
                        : remedy);
    }

    /** Robots agree in the end just if every unseen motion moves them alike. */
    private List<List<String>> clusters() {
        Vector motion = unseen.samples().get(0);
        Map<Vector, List<String>> clusters = new LinkedHashMap<>();
        for (int node = 0; node < graph.nodes().size(); node++) {
            Vector own = motion.slice(node * dimension, dimension);
            Vector shared = clusters.keySet().stream()
                    .filter(other -> other.distanceTo(own) < NEGLIGIBLE)
                    .findFirst()
                    .orElse(own);
            clusters.computeIfAbsent(shared, unused -> new ArrayList<>()).add(graph.id(node));
        }
        return List.copyOf(clusters.values());
    }

    private String freedoms() {
        Map<String, List<String>> byDirection = new LinkedHashMap<>();
        for (int node = 0; node < graph.nodes().size(); node++) {
            int first = node * dimension;
            Spectrum spread = Spectrum.of(free.samples().stream()
                    .map(motion -> motion.slice(first, dimension))
                    .map(own -> Matrix.outer(own, own))
                    .reduce(Matrix::plus)
                    .orElseThrow());
            List<String> directions = IntStream.range(0, dimension)
                    .filter(axis -> spread.values().get(axis) > NEGLIGIBLE * NEGLIGIBLE)
                    .mapToObj(axis -> upright(spread.vectors().row(axis)).toString())
                    .toList();
            if (!directions.isEmpty()) {
                byDirection
                        .computeIfAbsent(
                                directions.size() == dimension
                                        ? "in any direction"
                                        : "along " + Finding.names(directions),
                                unused -> new ArrayList<>())
                        .add(graph.id(node));
            }
        }
        return Finding.names(byDirection.entrySet().stream()
                .map(group -> Finding.names(group.getValue()) + " can move " + group.getKey())
                .toList());
    }

    private static Vector upright(Vector direction) {
        return direction.times(Math.signum(Arrays.stream(direction.toArray())
                .filter(value -> Math.abs(value) > 1e-3)
                .findFirst()
                .orElse(1)));
    }
}
