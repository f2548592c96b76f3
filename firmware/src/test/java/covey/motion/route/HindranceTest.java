package covey.motion.route;

import static org.assertj.core.api.Assertions.assertThat;

import covey.geometry.Vector;
import covey.motion.FloorFixture;
import covey.motion.guard.FreeSpace;
import java.util.List;
import org.junit.jupiter.api.Test;

class HindranceTest {
    /** The place is 0.01 m from the second obstacle, and the other robot's centre is 0.1 m from the place. */
    @Test
    void aPlaceBesideAnObstacleIsBlamedOnItAndNotOnAPassingRobot() {
        Vector from = Vector.of(-1.5, 0);
        Vector place = Vector.of(-0.51, 0);
        FreeSpace space = new FloorFixture("obstacles: [{at: [0, 1.5], radius: 0.2}, {at: [0, 0], radius: 0.5}]")
                .with("b", Vector.of(-0.61, 0), Vector.of(0, 0.1), null)
                .from(from);
        assertThat(space.nameOfNearest(place)).isEqualTo("b");
        assertThat(Hindrance.on(List.of(from, place), true, space).name(space))
                .startsWith("obstacle 2, which is too near its place");
    }
}
