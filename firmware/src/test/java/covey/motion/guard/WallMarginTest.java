package covey.motion.guard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import covey.estimation.ErrorSamples;
import covey.geometry.Matrix;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WallMarginTest {
    /** An error of 0.1 m that lies all along one line calls for 0.02 + 3 × 0.1 − 0.1 m beyond the hull. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 30, 45, 90, 150})
    void anObstacleIsKeptOffByTheErrorWhereItIsLargest(double degrees) {
        Vector error = Rotation.ofDegrees(degrees).direction().times(0.1);
        assertThat(WallMargin.of(
                                0.08,
                                new PositionError(
                                        Matrix.outer(error, error), true, () -> Matrix.zero(2, ErrorSamples.SIZE)))
                        .obstacleMetres())
                .isCloseTo(0.08 + 0.22, within(1e-9));
    }
}
