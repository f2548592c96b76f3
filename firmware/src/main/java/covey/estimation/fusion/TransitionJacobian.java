package covey.estimation.fusion;

import covey.geometry.MutableMatrix;
import covey.geometry.Vector;

/**
 * The Jacobian F of a motion: the identity plus a few entries above the diagonal, in the rows of the pose. It is applied in place, from
 * the top row down, so that each row reads only rows that have not yet changed.
 */
final class TransitionJacobian {
    private final int[] rows;
    private final int[] columns;
    private final double[] factors;
    private int count;

    TransitionJacobian(int poseSize, int size) {
        rows = new int[poseSize * size];
        columns = new int[poseSize * size];
        factors = new double[poseSize * size];
    }

    /** That of a path alone, which says how a heading error becomes a position error. */
    void setToPath(Vector path) {
        count = 0;
        for (int axis = 0; axis < path.dimension(); axis++) {
            add(axis, path.dimension(), StateLayout.turnDerivative(path, axis));
        }
    }

    /** From the top rows of F. */
    void setTo(MutableMatrix top, int size) {
        count = 0;
        for (int row = 0; row < top.rows(); row++) {
            for (int column = row + 1; column < size; column++) {
                add(row, column, top.get(row, column));
            }
        }
    }

    /** An entry must come before any in the row that its column names. */
    void add(int row, int column, double factor) {
        if (factor != 0) {
            rows[count] = row;
            columns[count] = column;
            factors[count++] = factor;
        }
    }

    /** M becomes F M. Rows that M lacks count as zeros. */
    void apply(MutableMatrix matrix) {
        for (int entry = 0; entry < count; entry++) {
            if (columns[entry] < matrix.rows()) {
                matrix.addRow(rows[entry], factors[entry], columns[entry]);
            }
        }
    }

    /** The same for the top rows of an earlier Jacobian, whose other rows are the identity's. */
    void follow(MutableMatrix top) {
        for (int entry = 0; entry < count; entry++) {
            if (columns[entry] < top.rows()) {
                top.addRow(rows[entry], factors[entry], columns[entry]);
            } else {
                top.add(rows[entry], columns[entry], factors[entry]);
            }
        }
    }

    /** P becomes F P Fᵀ. */
    void carry(MutableMatrix covariance) {
        apply(covariance);
        for (int entry = 0; entry < count; entry++) {
            if (columns[entry] < covariance.rows()) {
                covariance.addColumn(rows[entry], factors[entry], columns[entry]);
            }
        }
    }
}
