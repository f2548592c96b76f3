package covey.motion.looking;

import static org.assertj.core.api.Assertions.assertThat;

import covey.estimation.OwnLinks;
import covey.estimation.StampedSighting;
import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.geometry.Sighting;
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
        return lookout(new FloorFixture(room));
    }

    private static Lookout lookout(FloorFixture floor) {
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

    private static final String NO_GYRO = "sensing: {heading: none}\n";
    private static final String LANDMARK = "landmarks: [{id: post, at: [1, 0]}]\n";

    @Test
    void aRobotWithoutAGyroDrivesOnlyWhileItHasLatelySeenSomething() {
        FloorFixture floor = new FloorFixture(NO_GYRO + LANDMARK);
        Lookout lookout = lookout(floor);
        see(floor, 0);
        assertThat(lookout.mustStop(SURE, List.of(), 1)).isFalse();
        assertThat(lookout.mustStop(SURE, List.of(), 2)).isTrue();
        see(floor, 2.1);
        assertThat(lookout.mustStop(SURE, List.of(), 2.2))
                .as("while the sighting is judged")
                .isTrue();
        assertThat(lookout.mustStop(SURE, List.of(), 3.2)).isFalse();
    }

    @Test
    void oneWithAGyroOrWithNoLandmarksDrivesOnUnseeing() {
        assertThat(lookout(LANDMARK).mustStop(SURE, List.of(), 2)).isFalse();
        assertThat(lookout(NO_GYRO).mustStop(SURE, List.of(), 2)).isFalse();
    }

    @Test
    void itDrivesOnOnceALookAllRoundHasShownNothing() {
        Lookout lookout = lookout(NO_GYRO + LANDMARK);
        double radians = 0;
        for (int tick = 0; tick < 200 && lookout.mustStop(SURE, List.of(), 0.05 * tick); tick++) {
            radians += 0.05 * lookout.turnRate(SURE, null, () -> Map.of("post", Vector.of(2, 0)), 0.05 * tick);
        }
        assertThat(radians).isGreaterThan(2 * Math.PI - Math.toRadians(102));
        lookout.noteDriving();
        assertThat(lookout.mustStop(SURE, List.of(), 10)).isFalse();
    }

    private static void see(FloorFixture floor, double seconds) {
        floor.tracks.see(
                List.of(new StampedSighting(new Sighting("post", Vector.of(1, 0), 2.0, 0), seconds, Pose.origin(2))),
                seconds);
    }

    @Test
    void aSlowCameraGetsSeveralFramesOfEveryTarget() {
        assertThat(Math.toRadians(102) / lookout("sensing: {rate_hz: 2}").scanRate(0) * 2)
                .isGreaterThan(4.9);
    }
}
