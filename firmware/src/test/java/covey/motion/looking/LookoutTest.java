package covey.motion.looking;

import static org.assertj.core.api.Assertions.assertThat;

import covey.estimation.OwnLinks;
import covey.geometry.Matrix;
import covey.geometry.Vector;
import covey.message.Estimate;
import covey.motion.FloorFixture;
import covey.motion.base.Base;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LookoutTest {
    private static final Estimate SURE =
            new Estimate(Vector.zero(2), 0, Matrix.identity(2).times(1e-4), 0.01, 0);

    private static Lookout lookout(String room) {
        FloorFixture floor = new FloorFixture(room);
        return new Lookout(
                floor.config, Base.of(floor.config, 0.05).stopping(), floor.tracks, new OwnLinks(floor.config));
    }

    @ParameterizedTest
    @ValueSource(ints = {-1, 1})
    void aStandingRobotTurnsTowardsWhatItCouldSee(int side) {
        assertThat(side * lookout("").turnRate(SURE, null, () -> Map.of("post", Vector.of(0, side)), 0))
                .isPositive();
    }

    @Test
    void oneThatSeesAllRoundNeverTurns() {
        Lookout lookout = lookout("sensing: {field_of_view_deg: 360}");
        assertThat(lookout.turnRate(SURE, null, () -> Map.of("post", Vector.of(0, 1)), 0))
                .isZero();
        assertThat(lookout.scanRate(0)).isZero();
    }

    @Test
    void aJourneyWaitsForALostPeerOnlyWhileItAsks() {
        Lookout lookout = lookout("");
        assertThat(lookout.mustStop(SURE, List.of(), 0)).isFalse();
        lookout.seek("lost", 0);
        assertThat(lookout.mustStop(SURE, List.of(), 1)).isTrue();
        assertThat(lookout.mustStop(SURE, List.of(), 3)).isFalse();
    }

    @Test
    void aSlowCameraGetsSeveralFramesOfEveryTarget() {
        assertThat(Math.toRadians(102) / lookout("sensing: {rate_hz: 2}").scanRate(0) * 2)
                .isGreaterThan(4.9);
    }
}
