package covey.geometry;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.jspecify.annotations.Nullable;

/** An immutable matrix. EJML does the decompositions. */
public final class Matrix {
    private static final int AT_A_TIME = 6;

    private final int rows;
    private final int columns;

    /** Row by row. */
    final double[] entries;

    /** Takes over the array. */
    Matrix(int rows, int columns, double[] entries) {
        this.rows = rows;
        this.columns = columns;
        this.entries = entries;
    }

    private Matrix(DMatrixRMaj taken) {
        this(taken.numRows, taken.numCols, taken.data);
    }

    /** For EJML to read. */
    private DMatrixRMaj wrapped() {
        return DMatrixRMaj.wrap(rows, columns, entries);
    }

    public static Matrix of(double[]... rows) {
        return new Matrix(new DMatrixRMaj(rows));
    }

    public static Matrix ofRows(Vector... rows) {
        double[][] values = new double[rows.length][];
        Arrays.setAll(values, i -> rows[i].array());
        return of(values);
    }

    public static Matrix copyOf(DMatrixRMaj entries) {
        return new Matrix(entries.numRows, entries.numCols, Arrays.copyOf(entries.data, entries.getNumElements()));
    }

    public static Matrix identity(int size) {
        return new Matrix(CommonOps_DDRM.identity(size));
    }

    public static Matrix zero(int rows, int columns) {
        return new Matrix(new DMatrixRMaj(rows, columns));
    }

    public static Matrix diagonal(double... values) {
        return new Matrix(CommonOps_DDRM.diag(values));
    }

    /** a bᵀ. */
    public static Matrix outer(Vector a, Vector b) {
        return new Matrix(a.dimension(), 1, a.array()).times(new Matrix(1, b.dimension(), b.array()));
    }

    public int rows() {
        return rows;
    }

    public int columns() {
        return columns;
    }

    public boolean hasShape(int rows, int columns) {
        return rows() == rows && columns() == columns;
    }

    public double get(int row, int column) {
        if (row < 0 || row >= rows || column < 0 || column >= columns) {
            throw new IllegalArgumentException("no entry at " + row + ", " + column);
        }
        return entries[row * columns + column];
    }

    public Vector row(int row) {
        return new Vector(Arrays.copyOfRange(entries, row * columns, (row + 1) * columns));
    }

    /** The dot product of two of its rows. */
    public double dotRows(int one, int other) {
        return Vector.dot(entries, one * columns, entries, other * columns, columns);
    }

    public Vector times(Vector vector) {
        return new Vector(timesTransposed(new Matrix(1, vector.dimension(), vector.array())).entries);
    }

    /** EJML sums one entry at a time, and at a filter's size mostly waits for each addition. Six at a time gives the same bits much sooner. */
    public Matrix times(Matrix other) {
        requireColumns(other.rows);
        int width = other.columns;
        double[] right = other.entries;
        double[] product = new double[rows * width];
        for (int row = 0, to = 0; row < rows; row++) {
            int column = 0;
            for (; column + AT_A_TIME <= width; column += AT_A_TIME) {
                double first = 0;
                double second = 0;
                double third = 0;
                double fourth = 0;
                double fifth = 0;
                double sixth = 0;
                for (int k = 0, at = column; k < columns; k++, at += width) {
                    double left = entries[row * columns + k];
                    first += left * right[at];
                    second += left * right[at + 1];
                    third += left * right[at + 2];
                    fourth += left * right[at + 3];
                    fifth += left * right[at + 4];
                    sixth += left * right[at + 5];
                }
                product[to++] = first;
                product[to++] = second;
                product[to++] = third;
                product[to++] = fourth;
                product[to++] = fifth;
                product[to++] = sixth;
            }
            for (; column < width; column++) {
                double sum = 0;
                for (int k = 0; k < columns; k++) {
                    sum += entries[row * columns + k] * right[k * width + column];
                }
                product[to++] = sum;
            }
        }
        return new Matrix(rows, width, product);
    }

    public Matrix times(double factor) {
        return new Matrix(rows, columns, Vector.scaled(entries, factor));
    }

    /** This times the other's transpose. */
    public Matrix timesTransposed(Matrix other) {
        if (Math.min(rows, other.rows) >= AT_A_TIME) {
            return times(other.transpose());
        }
        requireColumns(other.columns);
        double[] product = new double[rows * other.rows];
        for (int row = 0, to = 0; row < rows; row++) {
            for (int column = 0; column < other.rows; column++) {
                product[to++] = Vector.dot(entries, row * columns, other.entries, column * columns, columns);
            }
        }
        return new Matrix(rows, other.rows, product);
    }

    private void requireColumns(int wanted) {
        if (wanted != columns) {
            throw new IllegalArgumentException("dimensions differ: " + columns + " and " + wanted);
        }
    }

    /** A M Aᵀ for this A: the covariance M after the linear map. */
    public Matrix carry(Matrix covariance) {
        return times(covariance).timesTransposed(this);
    }

    public Matrix plus(Matrix other) {
        return new MutableMatrix(this).add(1, other).view();
    }

    public Matrix minus(Matrix other) {
        return new MutableMatrix(this).add(-1, other).view();
    }

    public Matrix transpose() {
        double[] turned = new double[entries.length];
        for (int row = 0; row < rows; row++) {
            for (int column = 0; column < columns; column++) {
                turned[column * rows + row] = entries[row * columns + column];
            }
        }
        return new Matrix(columns, rows, turned);
    }

    public Matrix symmetricPart() {
        return new MutableMatrix(this).symmetrize().view();
    }

    /** Not finite where there is no inverse. */
    public Matrix inverse() {
        DMatrixRMaj inverse = new DMatrixRMaj(rows(), columns());
        if (!CommonOps_DDRM.invert(wrapped(), inverse)) {
            inverse.fill(Double.NaN);
        }
        return new Matrix(inverse);
    }

    public Matrix block(int row, int column, int rows, int columns) {
        return new Matrix(CommonOps_DDRM.extract(wrapped(), row, row + rows, column, column + columns));
    }

    /** A copy with the block written over it, its corner at the given place. */
    public Matrix withBlock(int row, int column, Matrix block) {
        DMatrixRMaj copy = toEjml();
        CommonOps_DDRM.insert(block.wrapped(), copy, row, column);
        return new Matrix(copy);
    }

    public double trace() {
        return CommonOps_DDRM.trace(wrapped());
    }

    /** Of a covariance, along its worst direction. The plane has a closed form, which costs far less than a decomposition. */
    public double largestVariance() {
        if (rows() != 2) {
            return Spectrum.of(this).largest();
        }
        double halfDifference = (get(0, 0) - get(1, 1)) / 2;
        return trace() / 2 + Math.sqrt(halfDifference * halfDifference + get(0, 1) * get(0, 1));
    }

    /** The largest singular value. */
    public double norm() {
        return NormOps_DDRM.inducedP2(wrapped());
    }

    public boolean isFinite() {
        return !MatrixFeatures_DDRM.hasUncountable(wrapped());
    }

    public boolean isSymmetric() {
        return MatrixFeatures_DDRM.isIdentical(
                wrapped(), transpose().wrapped(), 1e-9 * CommonOps_DDRM.elementMaxAbs(wrapped()));
    }

    /** Whether xᵀ A x is never negative, but for rounding. */
    public boolean isSemiDefinite() {
        return Spectrum.of(this).smallest() >= -1e-9 * CommonOps_DDRM.elementMaxAbs(wrapped());
    }

    public DMatrixRMaj toEjml() {
        return DMatrixRMaj.wrap(rows, columns, entries.clone());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Matrix matrix && MatrixFeatures_DDRM.isEquals(wrapped(), matrix.wrapped());
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(entries);
    }

    @Override
    public String toString() {
        return IntStream.range(0, rows()).mapToObj(this::row).toList().toString();
    }

    /** Gives the entry at a row and a column. */
    public interface Filling {
        double at(int row, int column);
    }

    public static Matrix filled(int rows, int columns, Filling filling) {
        double[] entries = new double[rows * columns];
        for (int row = 0; row < rows; row++) {
            for (int column = 0; column < columns; column++) {
                entries[row * columns + column] = filling.at(row, column);
            }
        }
        return new Matrix(rows, columns, entries);
    }

    /** The lower triangular L with L Lᵀ equal to this covariance, which may be singular: EJML's Cholesky refuses those. */
    public Matrix root() {
        return Cholesky.of(this).lower();
    }

    /** Just these rows. */
    public Matrix rowsAt(int[] chosen) {
        DMatrixRMaj some = new DMatrixRMaj(chosen.length, columns());
        for (int row = 0; row < chosen.length; row++) {
            System.arraycopy(entries, chosen[row] * columns(), some.data, row * columns(), columns());
        }
        return new Matrix(some);
    }

    /** The reverse of {@link #rowsAt}, with zeros in the other rows. */
    public Matrix spreadOver(int rows, int[] chosen) {
        DMatrixRMaj all = new DMatrixRMaj(rows, columns());
        for (int row = 0; row < chosen.length; row++) {
            System.arraycopy(entries, row * columns(), all.data, chosen[row] * columns(), columns());
        }
        return new Matrix(all);
    }
}
