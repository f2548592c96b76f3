package covey.message;

import static java.util.Objects.requireNonNullElse;

import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import org.jspecify.annotations.Nullable;

/** Where a robot really is, from the simulator or motion capture. It serves the score and never reaches a robot. */
public record Truth(String robot, Vector position, @Nullable Double headingRadians) implements Message {
    @Override
    public String topic() {
        return "truth/" + robot;
    }

    public Pose pose() {
        return new Pose(position, Rotation.ofRadians(requireNonNullElse(headingRadians, 0.0)));
    }

    @Override
    public boolean wakes() {
        return false;
    }
}
