package covey.robot;

import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import covey.geometry.Vector;
import covey.message.AnyFiniteNumber;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Runs a controller for the robot, which cannot know how long a user's code will take, or whether it will return. */
public interface ControllerHost {
    /** With neither a velocity nor a failure, the controller is late. */
    record Outcome(
            @Nullable Vector velocity,
            @Nullable Vector shared,
            @Nullable String failure,

            @JsonDeserialize(contentUsing = AnyFiniteNumber.class) @Nullable
            Map<String, Double> records) {
        public Outcome(@Nullable Vector velocity, @Nullable Vector shared, @Nullable String failure) {
            this(velocity, shared, failure, null);
        }
    }

    Outcome run(ControllerInput input);

    /** The next call is to a fresh instance. */
    default void restart() {}
}
