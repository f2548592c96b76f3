package covey.truth;

import covey.geometry.Pose;
import covey.geometry.Statistics;
import covey.geometry.Track;
import covey.geometry.Vector;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One robot's estimates, and the body that is taken to be it.
 *
 * @param longestGapSeconds over which the body's track may be interpolated
 */
record Pairing(String robot, Track estimates, String body, Track truth, boolean headed, double longestGapSeconds) {
    static Pairing of(String robot, Track estimates, String body, Track truth, boolean headed) {
        double[] times =
                truth.poses().keySet().stream().mapToDouble(time -> time).toArray();
        double frameSeconds = Statistics.median(
                IntStream.range(1, times.length).mapToDouble(index -> times[index] - times[index - 1]));
        return new Pairing(robot, estimates, body, truth, headed, frameSeconds > 0.1 ? 2.5 * frameSeconds : 0.25);
    }

    @Nullable
    Pose truthAt(double takeSeconds) {
        return truth.at(takeSeconds, longestGapSeconds);
    }

    Pairing mapped(UnaryOperator<Pose> change) {
        Track changed = new Track();
        truth.poses().forEach((time, pose) -> changed.poses().put(time, change.apply(pose)));
        return new Pairing(robot, estimates, body, changed, headed, longestGapSeconds);
    }

    Pairing mirrored() {
        return mapped(pose -> new Pose(
                Vector.of(
                        pose.position().x(),
                        -pose.position().y(),
                        pose.position().resized(3).get(2)),
                pose.heading().inverse()));
    }

    Pairing as(String otherRobot, Track otherEstimates) {
        return new Pairing(otherRobot, otherEstimates, body, truth, headed, longestGapSeconds);
    }
}
