package covey.message;

import org.jspecify.annotations.Nullable;

/**
 * Permission to move. It runs from the robot's own time that it echoes, so one that was held up arrives expired.
 *
 * @param goalStamp the goal that {@code travelledSeconds} refers to
 * @param travelledSeconds how far the formation has got along its waypoints
 */
public record Lease(
        String robot,
        String boot,
        double timeSeconds,
        @Nullable Stamp goalStamp,
        double travelledSeconds) implements Message {
    @Override
    public String topic() {
        return "station/lease/" + robot;
    }
}
