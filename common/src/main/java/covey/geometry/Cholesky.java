package covey.geometry;

/** A covariance P as L Lᵀ, with L lower triangular. Solving with L takes a fraction of the work of inverting P. */
public final class Cholesky {
    private final int size;

    /** Each row of L up to its diagonal. */
    private final double[] triangle;

    private Cholesky(int size, double[] triangle) {
        this.size = size;
        this.triangle = triangle;
    }

    /** It reads the lower triangle only. P may be singular, which EJML's decomposition refuses. */
    public static Cholesky of(Matrix covariance) {
        int size = covariance.rows();
        double[] triangle = new double[entriesOf(size)];
        // By columns, since the entries of one do not wait for each other.
        for (int column = 0; column < size; column++) {
            int top = entriesOf(column);
            double pivot = Math.sqrt(
                    Math.max(0, covariance.get(column, column) - Vector.dot(triangle, top, triangle, top, column)));
            double scale = pivot == 0 ? 0 : 1 / pivot;
            triangle[top + column] = pivot;
            for (int row = column + 1, at = top + row; row < size; row++, at += row) {
                triangle[at + column] =
                        scale * (covariance.get(row, column) - Vector.dot(triangle, at, triangle, top, column));
            }
        }
        return new Cholesky(size, triangle);
    }

    /** The reverse of {@link #triangle}. */
    public static Cholesky ofTriangle(int size, Matrix triangle) {
        return new Cholesky(size, triangle.entries);
    }

    /** How many entries a triangle of this many rows has. */
    public static int entriesOf(int rows) {
        return rows * (rows + 1) / 2;
    }

    /** Each row of L up to its diagonal, all in one row. */
    public Matrix triangle() {
        return new Matrix(1, triangle.length, triangle);
    }

    private double get(int row, int column) {
        return triangle[entriesOf(row) + column];
    }

    Matrix lower() {
        double[] square = new double[size * size];
        for (int row = 0; row < size; row++) {
            System.arraycopy(triangle, entriesOf(row), square, row * size, row + 1);
        }
        return new Matrix(size, size, square);
    }

    /** Whether P is finite and positive definite. The solutions below need that. */
    public boolean isDefinite() {
        for (int row = 0; row < size; row++) {
            if (!(get(row, row) > 0 && Double.isFinite(get(row, row)))) {
                return false;
            }
        }
        return true;
    }

    /** P. */
    public Matrix covariance() {
        double[] square = new double[size * size];
        for (int column = 0; column < size; column++) {
            for (int row = column; row < size; row++) {
                double entry = Vector.dot(triangle, entriesOf(row), triangle, entriesOf(column), column + 1);
                square[row * size + column] = entry;
                square[column * size + row] = entry;
            }
        }
        return new Matrix(size, size, square);
    }

    /** L⁻¹ B, whose columns' products are those of Bᵀ P⁻¹ B. */
    public Matrix whiten(Matrix columns) {
        MutableMatrix solved = new MutableMatrix(columns);
        for (int row = 0; row < size; row++) {
            for (int earlier = 0; earlier < row; earlier++) {
                solved.addRow(row, -get(row, earlier), earlier);
            }
            solved.scaleRow(row, 1 / get(row, row));
        }
        return solved.view();
    }

    /** A P⁻¹. */
    public Matrix divide(Matrix rows) {
        double[] solved = rows.entries.clone();
        for (int first = 0; first < solved.length; first += size) {
            for (int row = 0; row < size; row++) {
                solved[first + row] = (solved[first + row] - Vector.dot(triangle, entriesOf(row), solved, first, row))
                        / get(row, row);
            }
            for (int row = size - 1; row >= 0; row--) {
                double entry = solved[first + row] / get(row, row);
                solved[first + row] = entry;
                for (int earlier = 0; earlier < row; earlier++) {
                    solved[first + earlier] -= entry * get(row, earlier);
                }
            }
        }
        return new Matrix(rows.rows(), size, solved);
    }
}
