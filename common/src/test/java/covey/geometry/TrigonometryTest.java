package covey.geometry;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TrigonometryTest {
    @ParameterizedTest
    @ValueSource(doubles = {1e-200, 1e-6, 1, 7, 1e3, 1e6, 1e18})
    void sineAndCosineAreStrictMaths(double mostRadians) {
        Random random = new Random(0);
        double worst = 0;
        for (int draw = 0; draw < 100_000; draw++) {
            double radians = mostRadians * random.nextDouble(-1, 1);
            Rotation turn = Rotation.ofRadians(radians);
            worst = Math.max(worst, Math.abs(turn.cos() - StrictMath.cos(radians)));
            worst = Math.max(worst, Math.abs(turn.sin() - StrictMath.sin(radians)) / Math.min(1, Math.abs(radians)));
        }
        assertThat(worst).isLessThan(1e-15);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-100, 1e-6, 0.05, 1, 20, 1e100})
    void theArctangentIsStrictMaths(double steepness) {
        Random random = new Random(0);
        double worst = 0;
        for (int draw = 0; draw < 100_000; draw++) {
            double x = random.nextGaussian();
            double y = steepness * random.nextGaussian();
            double radians = StrictMath.atan2(y, x);
            worst = Math.max(worst, Math.abs(Trigonometry.atan2(y, x) - radians) / Math.min(1, Math.abs(radians)));
        }
        assertThat(worst).isLessThan(1e-15);
    }

    @Test
    void zerosAndInfinitiesGiveWhatTheStandardSays() {
        double[] edges = {0.0, -0.0, 1, -1, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, Double.NaN};
        for (double y : edges) {
            for (double x : edges) {
                assertThat((Object) Trigonometry.atan2(y, x)).isEqualTo(StrictMath.atan2(y, x));
            }
        }
        assertThat(Rotation.ofRadians(0)).isEqualTo(Rotation.NONE);
        assertThat(Rotation.ofRadians(Double.NaN).cos()).isNaN();
    }
}
