package covey.estimation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import covey.device.Motion;
import covey.fleet.Sensing;
import covey.geometry.Rotation;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import covey.testing.RandomFleet;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CameraDelayTest {
    private static final Sensing.Sight SIGHT = RandomFleet.parse(
                    "task: formation\nmodel: romi\nrobots: [{id: a, start: [0, 0]}]")
            .rules()
            .sensing()
            .sight();

    private static double headingAt(double seconds) {
        return 0.5 * Math.sin(4 * seconds);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.1, 0.2, 0.4})
    void aRobotThatTurnsToAndFroFindsHowLateItsFramesAre(double lateSeconds) {
        OdometryBuffer odometry = new OdometryBuffer(2);
        CameraDelay delay = new CameraDelay(SIGHT);
        for (int step = 1; step < 200; step++) {
            double now = 0.025 * step;
            odometry.extend(now, new Motion(Vector.zero(2), headingAt(now) - headingAt(now - 0.025)));
            if (step % 4 == 0 && now > 1) {
                Vector seen =
                        Rotation.ofRadians(-headingAt(now - 0.08 - lateSeconds)).direction();
                delay.see(List.of(new Sighting("post", seen, 2.0, 0.08)), odometry, now);
            }
        }
        assertThat(delay.extraSeconds()).isCloseTo(lateSeconds, within(0.011));
    }
}
