package covey.ros;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import covey.geometry.Vector;
import java.util.List;
import org.junit.jupiter.api.Test;

class RosDriversTest {
    private static final long SECOND = 1_000_000_000L;

    @Test
    void aDriverThatRestartsIsNotTakenForTwo() {
        PublisherTurns turns = new PublisherTurns();
        assertThat(List.of(
                        turns.areSeveral(1, 0), turns.areSeveral(1, 1), turns.areSeveral(2, 2), turns.areSeveral(2, 3)))
                .containsOnly(false);
    }

    @Test
    void twoDriversAreNoticedUntilOneHasEnded() {
        PublisherTurns turns = new PublisherTurns();
        turns.areSeveral(1, 0);
        turns.areSeveral(2, 1);
        assertThat(turns.areSeveral(1, 2)).isTrue();
        assertThat(turns.areSeveral(1, SECOND)).isTrue();
        assertThat(turns.areSeveral(1, 3 * SECOND)).isFalse();
    }

    @Test
    void aDriverThatTruncatesGetsTheNearestHundredth() {
        for (int hundredths = -300; hundredths <= 300; hundredths++) {
            assertThat((int) (100 * VelocityTopic.inHundredths(hundredths / 100.0 - 0.004)))
                    .isEqualTo(hundredths);
        }
    }

    /** The numerator is the denominator times 1 + 0.1 r² - 0.02 r⁴. */
    @Test
    void aRationalLensIsReducedToTheTwoTermsThatItAmountsTo() {
        Vector terms = RosLens.twoTerms(Vector.of(5.1, 0.48, 0, 0, -0.1, 5, 0, 0), 0.7);
        assertThat(terms.x()).isCloseTo(0.1, within(1e-9));
        assertThat(terms.y()).isCloseTo(-0.02, within(1e-9));
    }
}
