package covey.estimation.fusion;

import static org.assertj.core.api.Assertions.assertThat;

import covey.geometry.Matrix;
import covey.geometry.Vector;
import org.junit.jupiter.api.Test;

class BiasChangeDetectorTest {
    private final BiasChangeDetector detector = new BiasChangeDetector(1);

    @Test
    void learningWithinTheVarianceThatWasLostIsNoJump() {
        detector.note(Vector.of(0), Matrix.diagonal(0.04 * 0.04));
        assertThat(detector.takeJump(0, 0.1, 0.01 * 0.01)).isZero();
    }

    @Test
    void theSameChangeInABiasThatWasKnownIsOne() {
        detector.note(Vector.of(0), Matrix.diagonal(0.011 * 0.011));
        assertThat(detector.takeJump(0, -0.1, 0.01 * 0.01)).isEqualTo(0.1);
    }
}
