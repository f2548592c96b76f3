package covey.message;

import static org.assertj.core.api.Assertions.assertThat;

import covey.geometry.Vector;
import java.util.List;
import org.junit.jupiter.api.Test;

class UnlistedObstaclesTest {
    private static final UnlistedObstacles.Spot SPOT = new UnlistedObstacles.Spot(Vector.of(1, 2), 0.1, "a");

    @Test
    void aListFromBeforeAnOrderToForgetCannotBringItsSpotsBack() {
        UnlistedObstacles stale = UnlistedObstacles.NONE.with(SPOT);
        UnlistedObstacles cleared = new UnlistedObstacles(new Stamp(1, 1), List.of());
        assertThat(stale.merged(cleared)).isEqualTo(cleared).isEqualTo(cleared.merged(stale));
        assertThat(stale.merged(cleared.with(SPOT)).spots()).containsExactly(SPOT);
    }

    @Test
    void spotsThatNoRobotCouldHaveFoundAreLeftOut() {
        assertThat(UnlistedObstacles.NONE
                        .with(new UnlistedObstacles.Spot(Vector.of(1), 0.1, "a"))
                        .with(new UnlistedObstacles.Spot(Vector.of(1, 2), 50, "a")))
                .isEqualTo(UnlistedObstacles.NONE);
    }
}
