package covey.estimation.navigation;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SlipWatchTest {
    private final SlipWatch watch = new SlipWatch();

    @Test
    void outliersAmongSightingsThatFitAreNoSlip() {
        for (int frame = 0; frame < 10; frame++) {
            watch.note(frame % 2 == 0, 0.1 * frame);
            assertThat(watch.suspectsSlip(0.1 * frame)).isFalse();
        }
    }

    @Test
    void twoInARowAreOneUntilASightingFits() {
        watch.note(false, 5);
        watch.note(false, 5.1);
        assertThat(watch.suspectsSlip(6)).isTrue();
        watch.note(true, 6);
        assertThat(watch.suspectsSlip(6)).isFalse();
    }

    @Test
    void aSourceThatNeverFitsCannotHoldARobotForEver() {
        for (int frame = 0; frame < 30; frame++) {
            watch.note(false, 0.1 * frame);
        }
        assertThat(watch.suspectsSlip(3)).isFalse();
    }
}
