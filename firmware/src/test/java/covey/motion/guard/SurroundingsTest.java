package covey.motion.guard;

import static org.assertj.core.api.Assertions.assertThat;

import covey.estimation.ErrorSamples;
import covey.estimation.StampedSighting;
import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import covey.message.Announcement;
import covey.motion.FloorFixture;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A Romi at the origin that faces along x. Its camera takes ten frames a second, and reads nothing within 0.28 m. */
class SurroundingsTest {
    private static final Pose ORIGIN = Pose.origin(2);
    private static final PositionError EXACT =
            new PositionError(Matrix.zero(2, 2), true, () -> Matrix.zero(2, ErrorSamples.SIZE));

    private final FloorFixture floor = new FloorFixture("");
    private final Surroundings surroundings = floor.surroundings;
    private List<String> standing = List.of();
    private double nowSeconds;

    private Surroundings.Viewpoint viewpoint() {
        return new Surroundings.Viewpoint(ORIGIN, ORIGIN, standing, nowSeconds);
    }

    /** Frames that show b this far ahead, or nothing for 0. */
    private void look(int frames, double metres) {
        for (int frame = 0; frame < frames; frame++) {
            see(metres == 0 ? Map.of() : Map.of("b", Vector.of(metres, 0)));
        }
    }

    private void see(Map<String, Vector> offsets) {
        nowSeconds += 0.1;
        List<StampedSighting> seen = offsets.entrySet().stream()
                .map(each -> new Sighting(
                        each.getKey(), each.getValue().unit(), each.getValue().norm(), 0))
                .map(sighting -> new StampedSighting(sighting, nowSeconds, ORIGIN))
                .toList();
        floor.tracks.see(seen, nowSeconds);
        surroundings.see(seen, viewpoint());
    }

    private void hearAt(double metres) {
        Vector at = Vector.of(metres, 0);
        var claim = new Announcement.Claim(1, at, at, 0.0825, null, null, null, null, null, null);
        surroundings.hear(
                new Announcement("b", "0_0", nowSeconds, at, Vector.zero(2), 0, null, claim, null, null),
                EXACT,
                nowSeconds);
    }

    private boolean isFree(double metres) {
        return surroundings.freeSpace(viewpoint(), EXACT, Map.of()).admits(metres, 0, ORIGIN.position());
    }

    @Test
    void aRobotThatWasSeenIsRememberedUntilItIsHeard() {
        look(3, 0.5);
        nowSeconds += 10;
        assertThat(isFree(0.5)).isFalse();
        assertThat(surroundings.unheard(List.of(), viewpoint())).containsExactly("b");

        hearAt(-1);
        assertThat(isFree(0.5)).isTrue();
    }

    @Test
    void aSingleSightingIsKeptOffWhileItIsFresh() {
        look(1, 0.5);
        assertThat(isFree(0.5)).isFalse();
        nowSeconds += 1;
        assertThat(isFree(0.5)).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"0.29, false", "0.6, true"})
    void aDeadRobotIsGoneOnlyIfItWouldSurelyHaveBeenRead(double metres, boolean gone) {
        hearAt(metres);
        standing = List.of("b");
        look(20, 0);
        assertThat(isFree(metres)).as("within a phantom's time").isFalse();
        look(20, 0);
        assertThat(isFree(metres)).isEqualTo(gone);
    }

    @Test
    void aDeadRobotThatVanishesWithEverythingElseIsKeptOffUntilTheCameraSeesAgain() {
        Vector other = Vector.of(2, 0.8);
        hearAt(0.6);
        standing = List.of("b");
        for (int frame = 0; frame < 30; frame++) {
            see(Map.of("b", Vector.of(0.6, 0), "c", other));
        }
        look(100, 0);
        assertThat(isFree(0.6)).isFalse();

        for (int frame = 0; frame < 40; frame++) {
            see(Map.of("c", other));
        }
        assertThat(isFree(0.6)).isTrue();
    }

    @Test
    void framesThatMissItNowAndThenDoNotAddUp() {
        hearAt(0.6);
        standing = List.of("b");
        for (int round = 0; round < 3; round++) {
            look(20, 0);
            look(1, 1.2);
        }
        assertThat(isFree(0.6)).isFalse();
    }

    /** The hulls take 0.165 m, tracking 0.04 m, and three standard deviations of 0.2 m take 0.6 m. */
    @Test
    void theMarginToAnotherRobotFollowsTheUncertaintyWithoutLimit() {
        Vector at = Vector.of(1.5, 0);
        var claim = new Announcement.Claim(1, at, at, 0.0825, null, null, null, null, null, null);
        surroundings.hear(new Announcement("b", "0_0", 0, at, Vector.zero(2), 0.2, null, claim, null, null), EXACT, 0);
        assertThat(isFree(1.5 - 0.82)).isTrue();
        assertThat(isFree(1.5 - 0.79)).isFalse();
    }
}
