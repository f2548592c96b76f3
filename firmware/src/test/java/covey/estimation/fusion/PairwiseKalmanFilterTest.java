package covey.estimation.fusion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import covey.estimation.Initiation;
import covey.estimation.LandmarkMap;
import covey.estimation.OdometryBuffer;
import covey.estimation.StampedSighting;
import covey.fleet.Fleet;
import covey.fleet.Link;
import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import covey.message.Message;
import covey.message.MessageCodec;
import covey.message.Reply;
import covey.message.Request;
import covey.testing.RandomFleet;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** Ranges alone, between points that are known to 0.1 m, against the scalar Kalman gain. */
class PairwiseKalmanFilterTest {
    private static final Fleet FLEET = RandomFleet.parse("""
            task: formation
            model: romi
            estimator: fusion
            sensing: {range_noise: 0.02, range_bias: 0, distortion: 0, correlation_s: 0}
            landmarks: [{id: post, at: [0, 2], std_m: 0}]
            robots: [{id: a, start: [0, 0]}, {id: b, start: [2, 0]}]
            """);
    private static final double PRIOR = 0.1 * 0.1;
    private static final double NOISE = Math.pow(FLEET.rules().sensing().sight().rangeStdMetres(2), 2);

    private final PairwiseKalmanFilter a = filterAt("a", Vector.of(0, 0));
    private final PairwiseKalmanFilter b = filterAt("b", Vector.of(2, 0));

    private static PairwiseKalmanFilter filterAt(String id, Vector place) {
        var filter = new PairwiseKalmanFilter(
                FLEET.configOf(FLEET.robot(id).orElseThrow()), new OdometryBuffer(2), new SplittableRandom(0));
        filter.restart(Pose.at(place), Matrix.identity(3).times(PRIOR));
        return filter;
    }

    private static StampedSighting range(String target, double metres) {
        return new StampedSighting(Sighting.ofRange(target, 2, metres, 0), 0, Pose.origin(2));
    }

    private static Message sent(Message message) {
        return MessageCodec.decode(message.topic(), MessageCodec.encode(message));
    }

    private static void assertAt(PairwiseKalmanFilter filter, double x, double y) {
        assertThat(filter.pose().position().toArray()).containsExactly(new double[] {x, y}, within(1e-4));
        assertThat(filter.pose().heading().radians()).isCloseTo(0, within(1e-9));
    }

    @Test
    void aRangeMovesTwoRobotsAlongTheLineBetweenThem() {
        Request request = a.ask(
                new Initiation(new Link("a", "b", 1, null), Request.empty("a", "b", "one", 1), range("b", 2.1), 0),
                false,
                0);
        assertThat(a.hear((Reply) sent(b.answer((Request) sent(request), false, "two", 0))))
                .isTrue();
        double each = 0.1 * PRIOR / (2 * PRIOR + NOISE);
        assertAt(a, -each, 0);
        assertAt(b, 2 + each, 0);
    }

    @Test
    void aRangeToALandmarkMovesTheRobotAlone() {
        a.seeLandmark(range("post", 1.9), new LandmarkMap(FLEET.rules()).placeOf("post"));
        assertAt(a, 0, 0.1 * PRIOR / (PRIOR + NOISE));
    }
}
