package covey.message;

import covey.geometry.Vector;
import org.jspecify.annotations.Nullable;

/**
 * Where a robot is and where it is going, for those near it to keep clear.
 *
 * @param cell the square of the floor whose listeners get this
 * @param blockedFrom its place, if it cannot get there, so that parked robots make way
 */
public record Announcement(
        String robot,
        String cell,
        double timeSeconds,
        Vector position,
        Vector velocity,
        double stdMetres,
        @Nullable Vector blockedFrom)
        implements Message {
    @Override
    public String topic() {
        return "robot/" + robot + "/near/" + cell;
    }

    @Override
    public boolean wakes() {
        return false;
    }
}
