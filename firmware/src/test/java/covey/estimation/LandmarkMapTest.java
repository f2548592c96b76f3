package covey.estimation;

import static org.assertj.core.api.Assertions.assertThat;

import covey.fleet.Rules;
import covey.geometry.Matrix;
import covey.geometry.Vector;
import covey.message.Surveyed;
import covey.testing.RandomFleet;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class LandmarkMapTest {
    private static final Rules RULES = RandomFleet.parse("""
            task: formation
            model: romi
            landmarks: [{id: e, at: [2, 0]}, {id: n, at: [0, 2]}, {id: w, at: [-2, 0]}]
            robots: [{id: a, start: [0, 0]}]
            """).rules();
    private static final Vector AT = Vector.of(2, 0);
    private static final Vector MOVED = Vector.of(1, 1);

    private final LandmarkMap map = new LandmarkMap(RULES);

    @Test
    void aDisplacedLandmarkIsNotUsedUntilItHasBeenSurveyedAndItsPostIsKeptOffMeanwhile() {
        map.displace("e", MOVED);
        assertThat(map.places()).containsOnlyKeys("n", "w");
        assertThat(map.posts().get("e").position()).isEqualTo(MOVED);

        for (int frame = 0; frame < 30; frame++) {
            map.survey("e", MOVED, 0.01, Matrix.zero(2, ErrorSamples.SIZE), 0.1 * frame);
        }

        assertThat(map.placeOf("e").position()).isEqualTo(MOVED);
    }

    @Test
    void aRoughPlaceThatIsFarOutGivesWayToNearSightings() {
        map.displace("e", Vector.of(1, 1.6));
        for (int frame = 0; frame < 30; frame++) {
            map.survey("e", MOVED, 0.01, Matrix.zero(2, ErrorSamples.SIZE), 0.1 * frame);
        }
        assertThat(map.placeOf("e").position()).isEqualTo(MOVED);
    }

    @Test
    void itsAtCanStillOverruleTheFleetUntilOtherLandmarksOutnumberIt() {
        map.displace("e", MOVED);
        map.review("n", Vector.of(0, 2));
        assertThat(map.testedPlaceOf("e").position()).isEqualTo(AT);
        map.review("w", Vector.of(-2, 0));
        assertThat(map.testedPlaceOf("e").position()).isEqualTo(MOVED);
    }

    @Test
    void neighboursLearnThatItHasMovedAndThatItHasBeenPutBack() {
        LandmarkMap peer = new LandmarkMap(RULES);
        map.displace("e", MOVED);
        List<Surveyed> oldNews = map.betterThan(Map.of());
        oldNews.forEach(peer::adopt);
        assertThat(peer.displaced()).isEqualTo(Map.of("e", MOVED));

        map.review("e", AT);
        map.betterThan(Map.of()).forEach(peer::adopt);
        oldNews.forEach(peer::adopt);

        assertThat(peer.displaced()).isEmpty();
    }
}
