package covey.analysis;

import covey.geometry.Matrix;
import covey.geometry.Spectrum;
import covey.geometry.Vector;
import covey.law.GossipLaw;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The linear maps of a graph. They act on y_i = e_i / √α_i, in which one exchange is W = I - G with G symmetric for
 * symmetric weights, even when steps differ. Beacons have no error, so their rows and columns are zero.
 */
final class Dynamics {
    private final Graph graph;
    private final int dimension;
    /** Per node, its part of the unit vector along which all robots agree; none where the answer is fixed. */
    private final double @Nullable [] agreement;

    Dynamics(Graph graph) {
        this.graph = graph;
        dimension = graph.dimension();
        agreement = graph.grounded()
                ? null
                : Vector.of(graph.nodes().stream()
                                .mapToDouble(node -> 1 / Math.sqrt(node.law().alpha()))
                                .toArray())
                        .unit()
                        .toArray();
    }

    Graph graph() {
        return graph;
    }

    /** The dimension of the error subspace. */
    int freedoms() {
        return (graph.nodes().size() - graph.fixedNodes().size() - (agreement == null ? 0 : 1)) * dimension;
    }

    /** G for one exchange, on the initiator's and the responder's coordinates. */
    Matrix exchange(Graph.Edge edge) {
        GossipLaw from = graph.law(edge.from());
        GossipLaw to = graph.law(edge.to());
        Matrix coupling = edge.weight().times(-Math.sqrt(from.step() * to.step()));
        return Matrix.zero(2 * dimension, 2 * dimension)
                .withBlock(0, 0, pull(from, edge.weight()))
                .withBlock(0, dimension, coupling)
                .withBlock(dimension, 0, coupling)
                .withBlock(dimension, dimension, pull(to, edge.weight()));
    }

    private static Matrix pull(GossipLaw law, Matrix weight) {
        Matrix toNeighbour = weight.times(law.step());
        return law.leaderWeight() == null
                ? toNeighbour
                : toNeighbour.plus(law.leaderWeight().times(law.alpha() - law.step()));
    }

    /** L^M, which knows nothing of steps, beacons or a leader. */
    BlockMatrix laplacian() {
        return expectation(edge -> Matrix.zero(2 * dimension, 2 * dimension)
                .withBlock(0, 0, edge.weight())
                .withBlock(dimension, dimension, edge.weight())
                .withBlock(0, dimension, edge.weight().times(-1))
                .withBlock(dimension, 0, edge.weight().times(-1)));
    }

    /** I - E[W]. */
    BlockMatrix drift() {
        return expectation(this::exchange);
    }

    /** I - E[WᵀW]: how much of its square an error loses in a slot. */
    BlockMatrix dissipation() {
        return expectation(edge -> {
            Matrix g = exchange(edge);
            return g.plus(g.transpose()).minus(g.transpose().times(g));
        });
    }

    private BlockMatrix expectation(Function<Graph.Edge, Matrix> ofExchange) {
        BlockMatrix sum = new BlockMatrix(graph.nodes().size(), dimension);
        graph.edges().forEach(edge -> sum.addPair(edge.from(), edge.to(), edge.chance(), ofExchange.apply(edge)));
        return sum;
    }

    /** Removes, in place, what is no error: the beacons' coordinates, or the value that all agree on. */
    double[] project(double[] y) {
        int nodes = graph.nodes().size();
        for (int node = 0; node < nodes; node++) {
            if (graph.nodes().get(node).isFixed()) {
                Arrays.fill(y, node * dimension, (node + 1) * dimension, 0);
            }
        }
        for (int axis = 0; agreement != null && axis < dimension; axis++) {
            double along = 0;
            for (int node = 0; node < nodes; node++) {
                along += agreement[node] * y[node * dimension + axis];
            }
            for (int node = 0; node < nodes; node++) {
                y[node * dimension + axis] -= along * agreement[node];
            }
        }
        return y;
    }

    /** The eigenvalues and eigenvectors of a matrix's symmetric part, on the error subspace. Dense. */
    Spectrum spectrumOn(BlockMatrix matrix) {
        int size = graph.size();
        Matrix projector = Matrix.of(IntStream.range(0, size)
                .mapToObj(axis -> project(Vector.axis(size, axis).toArray()))
                .toArray(double[][]::new));
        // The rest of the space is lifted above every eigenvalue, and cut off.
        Spectrum all = Spectrum.of(Matrix.copyOf(matrix.dense())
                .plus(Matrix.identity(size).minus(projector).times(4 * matrix.rowSumBound() + Double.MIN_NORMAL)));
        return new Spectrum(all.values().slice(0, freedoms()), all.vectors().block(0, 0, freedoms(), size));
    }

    /** λ, the largest eigenvalue of E[WᵀW] on the error subspace. */
    double rate() {
        if (freedoms() == 0) {
            return 0;
        }
        BlockMatrix dissipation = dissipation();
        if (graph.size() <= NullSpace.LARGEST_DENSE) {
            return 1 - spectrumOn(dissipation).smallest();
        }
        return 1 - Lanczos.smallestEigenvalue(dissipation, this::project);
    }
}
