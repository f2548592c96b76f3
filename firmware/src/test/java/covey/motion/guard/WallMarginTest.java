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
    private static double marginMetres(double errorDegrees, double obstacleDegrees, boolean checked) {
        Vector error = Rotation.ofDegrees(errorDegrees).direction().times(0.1);
        Vector way = Rotation.ofDegrees(obstacleDegrees).direction();
        return WallMargin.of(
                        0.08,
                        new PositionError(Matrix.outer(error, error), checked, () -> Matrix.zero(2, ErrorSamples.SIZE)))
                .obstacleMetres()
                .applyAsDouble(way.x(), way.y());
    }

    /** At 60° to an error of 0.1 m, half of it leads towards the obstacle. That calls for 0.02 + 3 × 0.05 m beyond the hull. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 30, 45, 90, 150})
    void anObstacleToTheSideIsKeptOffByAllOfTheErrorTowardsIt(double degrees) {
        assertThat(marginMetres(degrees, degrees + 60, true)).isCloseTo(0.08 + 0.17, within(1e-9));
        assertThat(marginMetres(degrees, degrees + 60, false)).isCloseTo(0.08 + 0.17, within(1e-9));
    }

    /** An error of 0.1 m calls for 0.02 + 3 × 0.1 m beyond the hull, and for 0.1 m less in a checked frame. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 30, 45, 90, 150})
    void anObstacleInLineWithTheErrorGetsTheWidestMargin(double degrees) {
        assertThat(marginMetres(degrees, degrees, false)).isCloseTo(0.08 + 0.32, within(1e-9));
        assertThat(marginMetres(degrees, degrees + 180, true)).isCloseTo(0.08 + 0.22, within(1e-9));
    }
}
