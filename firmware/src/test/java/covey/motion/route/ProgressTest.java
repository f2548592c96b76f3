package covey.motion.route;

import static org.assertj.core.api.Assertions.assertThat;

import covey.geometry.Vector;
import org.junit.jupiter.api.Test;

class ProgressTest {
    private static final Vector PLACE = Vector.zero(2);

    @Test
    void aRobotThatGoesToAndFroMustGetMuchNearerToCountAsMovingOn() {
        Progress progress = new Progress();
        progress.update(PLACE.plus(Vector.of(0.6, 0)), PLACE, 0.6, 0);
        for (int round = 0; round < 3; round++) {
            progress.setBack(1.3);
            progress.update(PLACE.plus(Vector.of(0.6, 0)), PLACE, 0.6, 1);
        }
        progress.update(PLACE.plus(Vector.of(0.5, 0)), PLACE, 0.5, 11);
        assertThat(progress.stalledSeconds()).isEqualTo(11);
        progress.update(PLACE.plus(Vector.of(0.3, 0)), PLACE, 0.3, 1);
        assertThat(progress.stalledSeconds()).isZero();
    }

    @Test
    void aTargetThatShakesIsNoProgressForARobotThatStands() {
        Progress progress = new Progress();
        Vector position = PLACE.plus(Vector.of(0.4, 0));
        for (int second = 0; second <= 12; second++) {
            Vector target = PLACE.plus(Vector.of(0.05 * (second % 2), 0));
            progress.update(position, target, position.distanceTo(target), 1);
        }
        assertThat(progress.stalledSeconds()).isEqualTo(12);
    }
}
