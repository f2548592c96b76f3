package covey.geometry;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/** The eigenvalues of a matrix's symmetric part in rising order, and their unit eigenvectors as rows. */
public record Spectrum(Vector values, Matrix vectors) {
    public static Spectrum of(Matrix matrix) {
        int size = matrix.rows();
        var decomposition = DecompositionFactory_DDRM.eig(size, true, true);
        if (!decomposition.decompose(matrix.symmetricPart().toEjml())) {
            throw new ArithmeticException("the eigenvalues did not converge");
        }
        List<Integer> order = IntStream.range(0, size)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> decomposition.getEigenvalue(i).real))
                .toList();
        return new Spectrum(
                Vector.of(order.stream()
                        .mapToDouble(i -> decomposition.getEigenvalue(i).real)
                        .toArray()),
                Matrix.of(order.stream()
                        .map(i -> decomposition.getEigenVector(i).data)
                        .toArray(double[][]::new)));
    }

    public double smallest() {
        return values.get(0);
    }

    public double largest() {
        return values.get(values.dimension() - 1);
    }
}
