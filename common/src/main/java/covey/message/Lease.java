package covey.message;

import covey.geometry.Vector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Permission to move. It runs from the robot's own time that it echoes, so one that was held up arrives expired.
 *
 * @param goalStamp the goal that {@code travelledSeconds} refers to
 * @param travelledSeconds how far the formation has got along its waypoints
 * @param hold true while robots may only turn on the spot, since some have yet to locate
 * @param standing robots that cannot drive and do not answer: absent, faulted or not located
 * @param pace the share of its speed at which the formation travels, if not all of it
 * @param paused true while the operator holds this robot
 * @param near robots that can drive and, by their reports, are so near that this one must hear them before it moves
 */
public record Lease(
        String robot,
        String boot,
        double timeSeconds,
        @Nullable Stamp goalStamp,
        double travelledSeconds,
        @Nullable Boolean hold,
        @Nullable List<String> standing,
        @Nullable Double pace,
        @Nullable Boolean paused,
        @Nullable Steer steer,
        @Nullable List<String> near)
        implements Message {
    /**
     * A velocity from outside, in the fleet's frame, in place of the law's. The robot stands once that has run out.
     *
     * @param seq rises with each one, so that a lease can be sent again with a newer
     * @param untilSeconds on the robot's own clock
     */
    public record Steer(long seq, Vector velocity, double untilSeconds) {}

    @Override
    public String topic() {
        return "station/lease/" + robot;
    }
}
