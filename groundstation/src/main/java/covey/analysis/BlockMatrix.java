package covey.analysis;

import covey.geometry.Matrix;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.sparse.csc.mult.MatrixVectorMult_DSCC;
import org.jspecify.annotations.Nullable;

/** A sparse square matrix with one block for each node and each linked pair. */
final class BlockMatrix {
    private final int dimension;
    private final List<Map<Integer, double[]>> rows;
    private @Nullable DMatrixSparseCSC packed;

    BlockMatrix(int nodes, int dimension) {
        this.dimension = dimension;
        rows = Stream.<Map<Integer, double[]>>generate(HashMap::new)
                .limit(nodes)
                .toList();
    }

    void add(int row, int column, double factor, Matrix block) {
        add(row, column, factor, block, 0, 0);
    }

    /** Adds a matrix of two by two blocks that acts on a pair of nodes. */
    void addPair(int from, int to, double factor, Matrix pair) {
        add(from, from, factor, pair, 0, 0);
        add(from, to, factor, pair, 0, dimension);
        add(to, from, factor, pair, dimension, 0);
        add(to, to, factor, pair, dimension, dimension);
    }

    private void add(int row, int column, double factor, Matrix source, int top, int left) {
        double[] block = rows.get(row).computeIfAbsent(column, unused -> new double[dimension * dimension]);
        for (int entry = 0; entry < block.length; entry++) {
            block[entry] += factor * source.get(top + entry / dimension, left + entry % dimension);
        }
        packed = null;
    }

    int nodes() {
        return rows.size();
    }

    int dimension() {
        return dimension;
    }

    int size() {
        return rows.size() * dimension;
    }

    /** The blocks of one row by their column, each stored row by row. */
    Map<Integer, double[]> row(int node) {
        return rows.get(node);
    }

    /** No eigenvalue is larger in size. */
    double rowSumBound() {
        double largest = 0;
        for (Map<Integer, double[]> row : rows) {
            double[] sums = new double[dimension];
            row.values()
                    .forEach(block -> IntStream.range(0, block.length)
                            .forEach(entry -> sums[entry / dimension] += Math.abs(block[entry])));
            largest = Math.max(largest, Arrays.stream(sums).max().orElseThrow());
        }
        return largest;
    }

    double[] times(double[] vector) {
        double[] product = new double[size()];
        MatrixVectorMult_DSCC.mult(packed(), vector, 0, product, 0);
        return product;
    }

    DMatrixRMaj dense() {
        return DConvertMatrixStruct.convert(packed(), (DMatrixRMaj) null);
    }

    private DMatrixSparseCSC packed() {
        if (packed == null) {
            var entries = new DMatrixSparseTriplet(
                    size(), size(), rows.stream().mapToInt(Map::size).sum() * dimension * dimension);
            for (int node = 0; node < nodes(); node++) {
                int top = node * dimension;
                rows.get(node).forEach((column, block) -> {
                    for (int entry = 0; entry < block.length; entry++) {
                        if (block[entry] != 0) {
                            entries.addItem(
                                    top + entry / dimension, column * dimension + entry % dimension, block[entry]);
                        }
                    }
                });
            }
            packed = DConvertMatrixStruct.convert(entries, (DMatrixSparseCSC) null);
        }
        return packed;
    }
}
