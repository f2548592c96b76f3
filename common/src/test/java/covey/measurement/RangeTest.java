package covey.measurement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.law.Bias;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RangeTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 32})
    void itsDerivativesAreItsSlopes(int dimension) {
        Slopes.in(dimension).check(new Range(2, 0.1, 0.01));
    }

    @Test
    void itsNoiseAndBiasesAreThoseOfThePredictedDistance() {
        Row row = new Range(7, 0.1, 0.02)
                .linearize(Pose.origin(2), Vector.of(3, 4))
                .get(0);
        assertThat(row.residual()).isEqualTo(2);
        assertThat(row.std()).isCloseTo(0.2, within(1e-12));
        assertThat(row.term(Bias.RANGE_GAIN)).isEqualTo(5);
        assertThat(row.term(Bias.RANGE_TILT)).isZero();
        assertThat(row.term(Bias.BEARING_BIAS)).isZero();
    }
}
