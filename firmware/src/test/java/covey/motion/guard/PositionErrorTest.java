package covey.motion.guard;

import static org.assertj.core.api.Assertions.assertThat;

import covey.estimation.ErrorSamples;
import covey.geometry.Matrix;
import covey.message.PackedMatrix;
import org.junit.jupiter.api.Test;

class PositionErrorTest {
    private static Matrix along(double x, double y) {
        return Matrix.filled(2, ErrorSamples.SIZE, (row, column) -> (column % 2 == 0 ? 1 : -1) * (row == 0 ? x : y));
    }

    private static double between(Matrix own, Matrix theirs) {
        return new PositionError(Matrix.zero(2, 2), true, () -> own).stdBetween(0, PackedMatrix.fine(theirs));
    }

    /** The mean of the two axes would give 0.035. So few samples are taken to understate by up to a tenth. */
    @Test
    void anErrorThatLiesAlongOneLineCountsInFull() {
        assertThat(between(along(0.03, 0.04), along(0, 0))).isBetween(0.05, 0.056);
    }

    @Test
    void whatTwoRobotsShareCancels() {
        assertThat(between(along(0.3, 0.02), along(0.3, 0))).isBetween(0.019, 0.024);
    }
}
