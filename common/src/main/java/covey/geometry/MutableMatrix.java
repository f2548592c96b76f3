package covey.geometry;

import java.util.Arrays;

/** A matrix that changes in place, for a filter's state: at that size, making a new one costs more than the arithmetic. */
public final class MutableMatrix {
    private final int rows;
    private final int columns;
    private final double[] entries;

    /** Of zeros. */
    public MutableMatrix(int rows, int columns) {
        this.rows = rows;
        this.columns = columns;
        entries = new double[rows * columns];
    }

    public MutableMatrix(Matrix first) {
        rows = first.rows();
        columns = first.columns();
        entries = first.entries.clone();
    }

    /** Shares this one's memory, so it must not be kept past the next change. */
    public Matrix view() {
        return new Matrix(rows, columns, entries);
    }

    public Matrix copy() {
        return new Matrix(rows, columns, entries.clone());
    }

    public int rows() {
        return rows;
    }

    public double get(int row, int column) {
        return entries[row * columns + column];
    }

    public void set(int row, int column, double value) {
        entries[row * columns + column] = value;
    }

    public MutableMatrix set(Matrix other) {
        requireShape(other.rows(), other.columns());
        System.arraycopy(other.entries, 0, entries, 0, entries.length);
        return this;
    }

    public void setZero() {
        Arrays.fill(entries, 0);
    }

    public void setIdentity() {
        setZero();
        for (int row = 0; row < rows; row++) {
            set(row, row, 1);
        }
    }

    public void add(int row, int column, double value) {
        entries[row * columns + column] += value;
    }

    public MutableMatrix add(double factor, Matrix other) {
        requireShape(other.rows(), other.columns());
        for (int at = 0; at < entries.length; at++) {
            entries[at] += factor * other.entries[at];
        }
        return this;
    }

    /** Adds to the top left corner. */
    public void addCorner(Matrix corner) {
        for (int row = 0; row < corner.rows(); row++) {
            for (int column = 0; column < corner.columns(); column++) {
                add(row, column, corner.get(row, column));
            }
        }
    }

    public void addRow(int to, double factor, int from) {
        for (int column = 0; column < columns; column++) {
            entries[to * columns + column] += factor * entries[from * columns + column];
        }
    }

    public void addColumn(int to, double factor, int from) {
        for (int row = 0; row < rows; row++) {
            entries[row * columns + to] += factor * entries[row * columns + from];
        }
    }

    void scaleRow(int row, double factor) {
        for (int column = 0; column < columns; column++) {
            entries[row * columns + column] *= factor;
        }
    }

    /** Adds factor × Aᵀ B, the outer products of their rows. It takes two rows at a time, which halves the passes over this one. */
    public MutableMatrix addOuterProducts(double factor, Matrix a, Matrix b) {
        requireShape(a.columns(), b.columns());
        if (a.rows() != b.rows()) {
            throw new IllegalArgumentException("dimensions differ: " + a.rows() + " and " + b.rows());
        }
        double[] right = b.entries;
        for (int first = 0; first < a.rows(); first += 2) {
            int second = Math.min(first + 1, a.rows() - 1);
            for (int row = 0; row < rows; row++) {
                double ofFirst = factor * a.entries[first * rows + row];
                double ofSecond = second == first ? 0 : factor * a.entries[second * rows + row];
                for (int column = 0; column < columns; column++) {
                    entries[row * columns + column] +=
                            ofFirst * right[first * columns + column] + ofSecond * right[second * columns + column];
                }
            }
        }
        return this;
    }

    /** This times the other, passing over this one's zeros. */
    public Matrix timesSparsely(Matrix other) {
        int width = other.columns();
        requireShape(rows, other.rows());
        double[] product = new double[rows * width];
        for (int row = 0; row < rows; row++) {
            for (int inner = 0; inner < columns; inner++) {
                double factor = get(row, inner);
                if (factor != 0) {
                    for (int column = 0; column < width; column++) {
                        product[row * width + column] += factor * other.entries[inner * width + column];
                    }
                }
            }
        }
        return new Matrix(rows, width, product);
    }

    /** Becomes the mean of itself and its transpose. */
    public MutableMatrix symmetrize() {
        requireShape(columns, rows);
        for (int row = 0; row < rows; row++) {
            for (int column = 0; column < row; column++) {
                double mean = 0.5 * (get(row, column) + get(column, row));
                set(row, column, mean);
                set(column, row, mean);
            }
        }
        return this;
    }

    private void requireShape(int otherRows, int otherColumns) {
        if (otherRows != rows || otherColumns != columns) {
            throw new IllegalArgumentException(
                    "shapes differ: " + rows + "x" + columns + " and " + otherRows + "x" + otherColumns);
        }
    }
}
