package covey.measurement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HeadingTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 32})
    void itsDerivativesAreItsSlopes(int dimension) {
        Slopes.in(dimension).check(new Heading(Rotation.ofRadians(1), 0.1));
    }

    @Test
    void itsResidualGoesTheShorterWayRound() {
        Row row = new Heading(Rotation.ofDegrees(-170), 0.1)
                .linearize(new Pose(Vector.zero(2), Rotation.ofDegrees(170)), Vector.zero(2))
                .get(0);
        assertThat(row.residual()).isCloseTo(Math.toRadians(20), within(1e-12));
    }
}
