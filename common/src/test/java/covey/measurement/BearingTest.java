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

class BearingTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 32})
    void itsDerivativesAreItsSlopes(int dimension) {
        Slopes slopes = Slopes.in(dimension);
        Bearing bearing = new Bearing(slopes.offset().unit(), 0.01);
        assertThat(slopes.rowsOf(bearing)).hasSize(dimension - 1);
        slopes.check(bearing);
    }

    @ParameterizedTest
    @ValueSource(doubles = {-3, -0.2, 0.2, 3})
    void inThePlaneItsResidualIsTheAngleHoweverLarge(double radians) {
        Slopes slopes = Slopes.in(2);
        Bearing bearing =
                new Bearing(Rotation.ofRadians(radians).rotate(slopes.offset().unit()), 0.01);
        assertThat(slopes.rowsOf(bearing).get(0).residual()).isCloseTo(radians, within(1e-12));
        slopes.check(bearing);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 32})
    void aBiasTurnsTheViewInThePlane(int dimension) {
        Slopes slopes = Slopes.in(dimension);
        Vector turned = Rotation.ofRadians(1e-6).rotate(slopes.offset().unit());
        for (Row row : slopes.rowsOf(new Bearing(turned, 0.01))) {
            assertThat(row.term(Bias.BEARING_BIAS)).isCloseTo(row.residual() / 1e-6, within(1e-5));
        }
    }

    @Test
    void aTargetThatShouldBeOverheadAndIsBelowIsHalfATurnOut() {
        List<Row> rows = new Bearing(Vector.of(0, 0, -1), 0.01).linearize(Pose.origin(3), Vector.of(0, 0, 2));
        assertThat(Math.hypot(rows.get(0).residual(), rows.get(1).residual())).isCloseTo(Math.PI, within(1e-12));
    }
}
