package covey.message;

import covey.geometry.Vector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the station wants of the whole fleet.
 *
 * @param run names the start that is in force; absent while the fleet is stopped
 * @param selfTest true where that start is for a self-test
 * @param stop names the emergency stop that is in force
 * @param cleared emergency stops that an operator has lifted
 */
public record Orders(
        Stamp stamp,
        @Nullable String run,
        @Nullable Boolean selfTest,
        @Nullable Vector leader,
        @Nullable String stop,
        List<String> cleared)
        implements Message {
    @Override
    public String topic() {
        return "station/orders";
    }

    @Override
    public boolean retained() {
        return true;
    }
}
