package covey.firmware;

import covey.device.Readings;
import covey.law.RuleHost;
import covey.message.Message;
import covey.robot.ControllerHost;
import covey.robot.Decision;
import covey.robot.Robot;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Is told all that a robot was given and did. */
public interface Recorder {
    Recorder NONE = step -> {};

    /** A call of {@link Robot#step} if it has readings, otherwise of {@link Robot#fail}. It has no decision if it threw. */
    record Step(
            double nowSeconds,
            @Nullable Readings readings,
            @Nullable String failure,
            List<Message> inbox,
            @Nullable Decision decision,
            ControllerHost.@Nullable Outcome controlled,
            @Nullable List<RuleHost.Outcome> ruled) {
        public Step(
                double nowSeconds,
                @Nullable Readings readings,
                @Nullable String failure,
                List<Message> inbox,
                @Nullable Decision decision,
                ControllerHost.@Nullable Outcome controlled) {
            this(nowSeconds, readings, failure, inbox, decision, controlled, null);
        }

        public Step(
                double nowSeconds,
                @Nullable Readings readings,
                @Nullable String failure,
                List<Message> inbox,
                @Nullable Decision decision) {
            this(nowSeconds, readings, failure, inbox, decision, null);
        }
    }

    /** Must not wait. */
    void record(Step step);

    /** Why it has stopped recording, if it has. */
    default @Nullable String trouble() {
        return null;
    }
}
