package covey.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Covey's own products and decomposition against EJML's. */
class MatrixTest {
    private final Random random = new Random(0);

    private Matrix gaussian(int rows, int columns) {
        return Matrix.filled(rows, columns, (row, column) -> random.nextGaussian());
    }

    private static void assertClose(Matrix actual, Matrix expected) {
        assertThat(actual.rows()).isEqualTo(expected.rows());
        assertThat(actual.entries).containsExactly(expected.entries, within(1e-10));
    }

    @ParameterizedTest
    @CsvSource({"1, 1, 1", "2, 12, 2", "12, 3, 24", "13, 13, 13", "7, 2, 5"})
    void everyWayToAProductGivesTheSame(int rows, int inner, int columns) {
        Matrix left = gaussian(rows, inner);
        Matrix right = gaussian(inner, columns);
        Matrix product = Matrix.copyOf(CommonOps_DDRM.mult(left.toEjml(), right.toEjml(), null));
        assertClose(left.times(right), product);
        assertClose(left.timesTransposed(right.transpose()), product);
        assertClose(new MutableMatrix(left).timesSparsely(right), product);
        assertClose(
                new MutableMatrix(product)
                        .addOuterProducts(2, left.transpose(), right)
                        .view(),
                product.times(3));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 13})
    void aCholeskyFactorSolvesAsTheInverseDoes(int size) {
        Matrix spread = gaussian(size, 3 * size);
        Matrix covariance = spread.timesTransposed(spread);
        Matrix rows = gaussian(3, size);
        Cholesky root = Cholesky.ofTriangle(size, Cholesky.of(covariance).triangle());
        assertThat(root.isDefinite()).isTrue();
        assertClose(root.covariance(), covariance);
        assertClose(root.divide(rows), rows.times(covariance.inverse()));
        Matrix whitened = root.whiten(rows.transpose());
        assertClose(whitened.transpose().times(whitened), rows.carry(covariance.inverse()));
    }

    @Test
    void aSingularCovarianceHasARootButIsNotDefinite() {
        Matrix singular = Matrix.outer(Vector.of(2, 1, 3), Vector.of(2, 1, 3));
        assertClose(singular.root().timesTransposed(singular.root()), singular);
        assertThat(Cholesky.of(singular).isDefinite()).isFalse();
        assertThat(Cholesky.of(Matrix.diagonal(1, -1)).isDefinite()).isFalse();
        assertThat(Cholesky.of(Matrix.diagonal(1, Double.NaN)).isDefinite()).isFalse();
    }
}
