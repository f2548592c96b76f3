package covey.law;

import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import covey.control.GossipRule;
import covey.geometry.Vector;
import covey.message.AnyFiniteNumber;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs a user's rule for a robot, which cannot know how long that will take, or whether it will return. */
public interface RuleHost {
    /** The estimate may also be a message. With no estimate, partner or failure, the rule was late, or chose no partner. */
    record Outcome(
            @Nullable Vector estimate,
            @Nullable String partner,
            @Nullable String failure,

            @JsonDeserialize(contentUsing = AnyFiniteNumber.class) @Nullable
            Map<String, Double> records) {
        public static final Outcome NOTHING = new Outcome(null, null, null, null);

        public static Outcome failed(String cause) {
            return new Outcome(null, null, cause, null);
        }
    }

    /** The function asks the user's instance one question. */
    Outcome run(Function<GossipRule, Outcome> question);

    /** The next call is to a fresh instance. */
    default void restart() {}
}
