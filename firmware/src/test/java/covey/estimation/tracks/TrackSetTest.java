package covey.estimation.tracks;

import static org.assertj.core.api.Assertions.assertThat;

import covey.geometry.Vector;
import org.junit.jupiter.api.Test;

class TrackSetTest {
    private final TrackSet tracks = new TrackSet();

    private Track see(String observer, double x, double seconds) {
        return tracks.add("lost", observer, Vector.of(x, 0), 0.15, seconds);
    }

    @Test
    void oneObserverMustSeeItInOnePlaceForLongerThanAPhantomLasts() {
        assertThat(see("a", 1, 0).isLasting()).isFalse();
        assertThat(see("a", 1.02, 2).isLasting()).isFalse();
        assertThat(see("a", 2, 3).isLasting()).as("elsewhere").isFalse();
        assertThat(see("a", 1.01, 3.1).isLasting()).isTrue();
    }

    @Test
    void twoObserversThatAgreeNeedNotWait() {
        see("a", 1, 0);
        assertThat(see("b", 1.5, 0).isLasting()).isFalse();
        assertThat(see("b", 1.05, 0.1).isLasting()).isTrue();
    }

    @Test
    void theThirdSightingConfirmsIt() {
        see("a", 1, 0);
        assertThat(see("a", 1, 0.1).isConfirmed()).isFalse();
        assertThat(see("a", 1, 0.2).isConfirmed()).isTrue();
    }
}
