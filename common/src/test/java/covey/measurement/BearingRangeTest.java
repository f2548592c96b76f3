package covey.measurement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.law.Bias;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BearingRangeTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 32})
    void itsDerivativesAreItsSlopes(int dimension) {
        Slopes slopes = Slopes.in(dimension);
        var both = new BearingRange(new Bearing(slopes.offset().unit(), 0.01), new Range(2, 0.1, 0));
        assertThat(slopes.rowsOf(both)).hasSize(dimension);
        slopes.check(both);
    }

    @Test
    void aLenssErrorsGrowTowardsTheEdgeOfTheView() {
        // Facing along y, it has the target 4 m ahead and 3 m to its left.
        List<Row> rows = new BearingRange(new Bearing(Vector.of(1, 0), 0.01), new Range(2, 0.1, 0))
                .linearize(new Pose(Vector.zero(2), Rotation.ofDegrees(90)), Vector.of(-3, 4));
        assertThat(rows.get(0).term(Bias.BEARING_BEND)).isCloseTo(0.36, within(1e-12));
        assertThat(rows.get(1).term(Bias.RANGE_TILT)).isCloseTo(3, within(1e-12));
    }
}
