package covey.motion;

import static org.assertj.core.api.Assertions.assertThat;

import covey.geometry.Pose;
import covey.motion.base.Base;
import org.junit.jupiter.api.Test;

class BumpTest {
    private static final double PERIOD_SECONDS = 0.05;

    private int load = 1;

    /** Only its load is asked for. */
    private final Base base = (Base) java.lang.reflect.Proxy.newProxyInstance(
            Base.class.getClassLoader(),
            new Class<?>[] {Base.class},
            (proxy, method, arguments) -> switch (method.getName()) {
                case "load" -> load;
                case "isHeldBack" -> load != 0;
                default -> null;
            });

    /** Pushes until it halts, and then backs off at this share of the speed that it asks for. */
    private Pose obstacleAfterBackingAt(double share) {
        Bump bump = new Bump();
        while (bump.speed() == null) {
            bump.update(base, 0, Pose.origin(2), PERIOD_SECONDS);
        }
        load = 0;
        Pose touched = null;
        while (bump.speed() != null) {
            touched = bump.update(base, share * bump.speed(), Pose.origin(2), PERIOD_SECONDS);
        }
        return touched;
    }

    @Test
    void aRobotThatBacksOffHasFoundAnObstacle() {
        assertThat(obstacleAfterBackingAt(1)).isEqualTo(Pose.origin(2));
    }

    @Test
    void aRobotThatNeverBackedOffReportsNone() {
        assertThat(obstacleAfterBackingAt(0)).isNull();
    }
}
