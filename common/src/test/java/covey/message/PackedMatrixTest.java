package covey.message;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import covey.geometry.Matrix;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Random;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class PackedMatrixTest {
    @Test
    void theFormsAreTheDocumentedBytes() {
        // 1 and -2 as floats are 3F800000 and C0000000.
        assertThat(PackedMatrix.fine(Matrix.of(new double[] {1, -2})))
                .hasToString("1x2f"
                        + Base64.getEncoder().encodeToString(HexFormat.of().parseHex("3F8000C00000")));
        assertThat(PackedMatrix.coarse(Matrix.of(new double[] {1, -2, 0})))
                .hasToString("1x3b"
                        + Base64.getEncoder().encodeToString(HexFormat.of().parseHex("400000408100")));
    }

    @Property(tries = 50, seed = "1")
    void eachFormKeepsItsStatedPrecision(@ForAll long seed) {
        Random random = new Random(seed);
        Matrix matrix = Matrix.filled(3, 7, (row, column) -> random.nextGaussian() * Math.pow(1e-4, row));
        assertThat(PackedMatrix.parse(PackedMatrix.exact(matrix).toString()).unpack(3, 7))
                .isEqualTo(matrix);
        Matrix fine = PackedMatrix.parse(PackedMatrix.fine(matrix).toString()).unpack(3, 7);
        Matrix coarse =
                PackedMatrix.parse(PackedMatrix.coarse(matrix).toString()).unpack(3, 7);
        for (int row = 0; row < 3; row++) {
            double largest = DoubleStream.of(matrix.row(row).toArray())
                    .map(Math::abs)
                    .max()
                    .orElseThrow();
            for (int column = 0; column < 7; column++) {
                assertThat(fine.get(row, column))
                        .isCloseTo(matrix.get(row, column), within(Math.abs(matrix.get(row, column)) / 65_000));
                assertThat(coarse.get(row, column)).isCloseTo(matrix.get(row, column), within(largest / 250));
            }
        }
    }

    @Test
    void anotherShapeOrANaNIsNotUnpacked() {
        assertThat(PackedMatrix.exact(Matrix.identity(2)).unpack(1, 4)).isNull();
        assertThat(PackedMatrix.fine(Matrix.diagonal(Double.NaN)).unpack(1, 1)).isNull();
    }
}
