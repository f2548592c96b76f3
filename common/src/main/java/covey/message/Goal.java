package covey.message;

import covey.geometry.Route;
import org.jspecify.annotations.Nullable;

/** One robot's place in the formation, and the way that place travels. Without a route the robot has no place. */
public record Goal(String robot, Stamp stamp, @Nullable Route route) implements Message {
    @Override
    public String topic() {
        return "station/goal/" + robot;
    }

    @Override
    public boolean retained() {
        return true;
    }
}
