package covey.motion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import covey.device.DriveCommand;
import covey.estimation.ErrorSamples;
import covey.estimation.OwnLinks;
import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.message.Announcement;
import covey.message.Estimate;
import covey.message.Message;
import covey.motion.guard.NearbyRobots;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A Romi at the origin that faces along x, and wants to go that way. */
class WheelPilotTest {
    private final FloorFixture floor = new FloorFixture("");
    private final WheelPilot pilot = new WheelPilot(floor.config, floor.tracks, new OwnLinks(floor.config));
    private final List<Message> outbox = new ArrayList<>();
    private double nowSeconds;

    /** The largest forward duty that it commands in this time. */
    private double drive(double seconds, NearbyRobots nearbyRobots) {
        double most = 0;
        for (double until = nowSeconds + seconds; nowSeconds < until; nowSeconds += WheelPilot.PERIOD_SECONDS) {
            var where = new NavigationState(
                    nowSeconds,
                    new Estimate(Vector.zero(2), 0, Matrix.identity(2).times(1e-4), 0.01, 0),
                    Pose.origin(2),
                    nowSeconds,
                    true,
                    true,
                    () -> Matrix.zero(2, ErrorSamples.SIZE),
                    Map.of(),
                    nearbyRobots,
                    0.01);
            DriveCommand.Wheels wheels = DriveCommand.wheelsOf(
                    pilot.steer(new Manoeuvre.Travel(null, goal -> Vector.of(0.3, 0), null), where, outbox));
            most = Math.max(most, (wheels.leftDuty() + wheels.rightDuty()) / 2);
        }
        return most;
    }

    private void hear(String robot, Vector at) {
        var claim = new Announcement.Claim(1, at, at, 0.0825, null, null, null, null, null, null);
        pilot.hear(new Announcement(robot, "0_0", nowSeconds, at, Vector.zero(2), 0, null, claim, null, null));
    }

    @Test
    void itAsksARobotThatIsSaidToBeNearAndStandsUntilThatAnswers() {
        NearbyRobots nearbyRobots = new NearbyRobots(List.of(), List.of("b"));
        assertThat(drive(1, nearbyRobots)).isCloseTo(0, within(1e-9));
        assertThat(outbox.stream().filter(message -> message.topic().equals("robot/m/near/to_b")))
                .hasSizeGreaterThan(3);

        hear("b", Vector.of(-0.8, 0));
        assertThat(drive(0.2, nearbyRobots)).isGreaterThan(0.1);
    }

    @Test
    void anOldWordFromAfarDoesNotAccountForARobotThatIsNowNear() {
        hear("b", Vector.of(-1.8, 0));
        drive(1, new NearbyRobots(List.of(), List.of("b", "c")));
        assertThat(drive(1, new NearbyRobots(List.of(), List.of("b")))).isCloseTo(0, within(1e-9));
        assertThat(drive(0.2, NearbyRobots.NONE)).isGreaterThan(0.1);
    }
}
