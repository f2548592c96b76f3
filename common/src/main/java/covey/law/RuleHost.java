package covey.law;

import covey.control.GossipRule;
import covey.geometry.Vector;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs a user's rule for a robot, which cannot know how long that will take, or whether it will return. */
public interface RuleHost {
    /** With none of the three, the rule was late, or chose no partner. */
    record Outcome(
            @Nullable Vector estimate,
            @Nullable String partner,
            @Nullable String failure) {
        public static final Outcome NOTHING = new Outcome(null, null, null);

        public static Outcome failed(String cause) {
            return new Outcome(null, null, cause);
        }
    }

    /** The function asks the user's instance one question. */
    Outcome run(Function<GossipRule, Outcome> question);

    /** The next call is to a fresh instance. */
    default void restart() {}
}
