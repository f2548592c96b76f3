package covey.measurement;

import static org.assertj.core.api.Assertions.assertThat;

import covey.geometry.Pose;
import covey.geometry.Vector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PositionTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 32})
    void itsDerivativesAreItsSlopes(int dimension) {
        Slopes.in(dimension).check(new Position(Vector.axis(dimension, 0), 0.1));
    }

    @Test
    void itsResidualsAreTheWayToTheFix() {
        assertThat(new Position(Vector.of(3, 1), 0.1).linearize(Pose.at(Vector.of(1, 2)), Vector.zero(2)))
                .extracting(Row::residual)
                .containsExactly(2.0, -1.0);
    }
}
