package covey.estimation.navigation;

import static org.assertj.core.api.Assertions.assertThat;

import covey.device.Motion;
import covey.estimation.Initiation;
import covey.estimation.Measurements;
import covey.estimation.OdometryBuffer;
import covey.estimation.StampedSighting;
import covey.estimation.fusion.PairwiseKalmanFilter;
import covey.estimation.locating.StartMark;
import covey.estimation.tracks.Tracks;
import covey.fleet.Fleet;
import covey.fleet.Link;
import covey.fleet.RobotConfig;
import covey.geometry.Pose;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import covey.message.Location;
import covey.message.Request;
import covey.testing.RandomFleet;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class NavigationTest {
    private static final Fleet FLEET = RandomFleet.parse("""
            task: formation
            model: romi
            estimator: fusion
            landmarks: [{id: p, at: [2.5, 0]}, {id: q, at: [0, 2.5]}, {id: r, at: [-2, -1.5]}]
            robots: [{id: a, start: [0, 0], estimate: unknown}, {id: b, start: [1, 0], heading_deg: 180}]
            """);

    private final RobotConfig config = FLEET.configOf(FLEET.robots().get(0));
    private final OdometryBuffer odometry = new OdometryBuffer(2);
    private final Supervisor supervisor = new Supervisor(
            config,
            odometry,
            new Tracks(config.rules(), odometry),
            new StartMark(config, false, false),
            new SplittableRandom(0));
    private final Navigation navigation =
            new Navigation(config, new PairwiseKalmanFilter(config, odometry, new SplittableRandom(1)), supervisor);

    /** It turns at the origin, and sees the landmarks exactly. Gives the time at which it has a pose. */
    private double turnUntilAligned() {
        supervisor.noteActivity(Supervisor.Activity.FREE, List.of());
        double seconds = 0;
        for (int step = 1; step < 200 && !supervisor.isAligned(); step++) {
            seconds = 0.1 * step;
            Motion motion = new Motion(Vector.zero(2), 0.2);
            odometry.extend(seconds, motion);
            List<StampedSighting> frame = new ArrayList<>();
            for (Map.Entry<String, Vector> landmark : config.rules().landmarks().entrySet()) {
                Vector seen = odometry.latest().toOwn(landmark.getValue());
                if (config.rules().sensing().sight().covers(seen)) {
                    frame.add(new StampedSighting(
                            new Sighting(landmark.getKey(), seen.unit(), seen.norm(), 0), seconds, odometry.latest()));
                }
            }
            navigation.update(new Measurements(motion, 0.1, null, null, frame, null, false, 0), seconds);
        }
        return seconds;
    }

    @Test
    void aNeighboursPhantomDoesNotMoveAPoseThatIsStillSettling() {
        double seconds = turnUntilAligned();
        assertThat(supervisor.location()).isEqualTo(Location.LOCATING);
        assertThat(navigation.pose().position().norm()).isLessThan(0.02);

        var neighbour = new PairwiseKalmanFilter(
                FLEET.configOf(FLEET.robots().get(1)), new OdometryBuffer(2), new SplittableRandom(2));
        var phantom = new StampedSighting(new Sighting("a", Vector.of(1, 0), 0.6, 0), seconds, Pose.origin(2));
        Request request = neighbour.ask(
                new Initiation(new Link("b", "a", 1, null), Request.empty("b", "a", "boot", 1), phantom, 0),
                false,
                seconds);

        assertThat(navigation.answer(request, "boot", seconds)).isNotNull();
        assertThat(navigation.pose().position().norm()).isLessThan(0.02);
    }
}
