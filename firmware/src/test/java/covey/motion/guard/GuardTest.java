package covey.motion.guard;

import static org.assertj.core.api.Assertions.assertThat;

import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.motion.base.Stopping;
import covey.motion.base.Twist;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A base that holds a command for 1 s and then brakes at 0.5 m/s² without lag goes v + v² metres, besides one period. */
class GuardTest {
    private static final Stopping BASE = new Stopping(1, 1e-9, 0.5, 0.14);

    private static Guard at(double speed) {
        return new Guard(BASE, 0.05, Pose.origin(2), new Twist(speed, 0));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.1, 0.3, 0.6})
    void aSteadySpeedIsSafeExactlyWhenItsRollFitsTheGap(double speed) {
        double metres = 1.05 * speed + speed * speed;
        assertThat(at(speed).isSafe(new Twist(speed, 0), (x, y) -> x < metres + 0.003))
                .isTrue();
        assertThat(at(speed).isSafe(new Twist(speed, 0), (x, y) -> x < metres - 0.003))
                .isFalse();
    }

    @Test
    void aSafeTwistIsLeftAsItIs() {
        Twist wanted = new Twist(0.3, 0.5);
        assertThat(at(0.3).limit(wanted, (x, y) -> true)).isEqualTo(wanted);
    }

    @Test
    void withNoFloorARobotAtRestMayStillTurn() {
        assertThat(at(0).limit(new Twist(0.3, 2), (x, y) -> false)).isEqualTo(new Twist(0, 2));
    }

    @Property(tries = 300, seed = "1")
    void whatItGivesIsSafeOrAHaltAndNeverMoreThanWasWanted(@ForAll long seed) {
        Random random = new Random(seed);
        Guard guard = at(random.nextDouble(0.4));
        Vector post = Vector.of(random.nextDouble(0.2, 0.8), random.nextDouble(-0.3, 0.3));
        Floor floor = (x, y) -> post.distanceTo(Vector.of(x, y)) > 0.15;
        Twist wanted = new Twist(random.nextDouble(0.5), random.nextDouble(-2, 2));

        Twist given = guard.limit(wanted, floor);

        assertThat(given.isStill() || guard.isSafe(given, floor)).isTrue();
        assertThat(given.speed()).isBetween(0.0, wanted.speed());
    }
}
