package covey.estimation.integrity;

import static org.assertj.core.api.Assertions.assertThat;

import covey.estimation.LandmarkMap;
import covey.estimation.OdometryBuffer;
import covey.estimation.StampedSighting;
import covey.estimation.tracks.Tracks;
import covey.fleet.Prior;
import covey.fleet.Rules;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import covey.testing.RandomFleet;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ExpectedViewTest {
    private static final Rules RULES = RandomFleet.parse("""
            task: formation
            model: romi
            landmarks: [{id: ahead, at: [1.5, 0]}, {id: behind, at: [-1.5, 0]}]
            robots: [{id: a, start: [0, 0]}]
            """).rules();

    private final Tracks tracks = new Tracks(RULES, new OdometryBuffer(2));
    private final ExpectedView view = new ExpectedView(RULES, new OdometryBuffer(2), tracks);

    private void show(int frames, double facingDegrees, String... seenAhead) {
        for (int frame = 0; frame < frames; frame++) {
            List<StampedSighting> seen = Stream.of(seenAhead)
                    .map(id -> new StampedSighting(new Sighting(id, Vector.of(1, 0), 1.5, 0), 0, Pose.origin(2)))
                    .toList();
            tracks.see(seen, 0);
            view.see(
                    seen,
                    new Prior(new Pose(Vector.zero(2), Rotation.ofDegrees(facingDegrees)), 0.02, 0.02),
                    new LandmarkMap(RULES).places(),
                    List.of(),
                    0);
        }
    }

    @Test
    void emptyFramesMeanNothingWhereNothingShouldBeSeen() {
        show(100, 90);
        assertThat(view.isInDoubt()).isFalse();
    }

    /** At even odds, 14 misses are the first to be rarer than one in 10,000. */
    @Test
    void aTagThatHasNotBeenReadIsMissedAfterFourteenFrames() {
        show(13, 0);
        assertThat(view.isInDoubt()).isFalse();
        show(1, 0);
        assertThat(view.isInDoubt()).isTrue();
        assertThat(view.missesTheKnown()).isFalse();
    }

    @Test
    void oneThatWasReadInEveryFrameIsMissedAfterFour() {
        show(30, 0, "ahead");
        show(4, 0);
        assertThat(view.isInDoubt() && view.missesTheKnown()).isTrue();
        show(1, 0, "ahead");
        assertThat(view.isInDoubt()).isFalse();
    }

    @Test
    void aTagInTheWrongDirectionIsNoComfort() {
        show(7, 90, "behind");
        assertThat(view.isInDoubt()).isTrue();
    }
}
