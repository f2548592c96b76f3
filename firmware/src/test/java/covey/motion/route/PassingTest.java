package covey.motion.route;

import static org.assertj.core.api.Assertions.assertThat;

import covey.geometry.Vector;
import covey.motion.FloorFixture;
import covey.motion.guard.FreeSpace;
import org.junit.jupiter.api.Test;

class PassingTest {
    private static final Vector AHEAD = Vector.of(1, 0);

    private static Vector wayPast(Vector position, Vector velocity) {
        FreeSpace space =
                new FloorFixture("").with("other", position, velocity, null).from(Vector.zero(2));
        return new Passing().choose(Vector.zero(2), AHEAD.times(3), 0.3, space);
    }

    @Test
    void oneThatComesHeadOnIsPassedOnTheRight() {
        assertThat(wayPast(Vector.of(0.9, 0), Vector.of(-0.3, 0)).y()).isLessThan(-0.2);
    }

    @Test
    void oneThatLeadsIsFollowed() {
        assertThat(wayPast(Vector.of(0.4, 0), Vector.of(0.2, 0))).isEqualTo(AHEAD);
    }

    @Test
    void oneThatIsWellAsideChangesNothing() {
        assertThat(wayPast(Vector.of(0.5, 0.6), Vector.of(-0.3, 0))).isEqualTo(AHEAD);
    }
}
