package covey.trial;

import covey.message.Inputs;
import covey.message.RobotState;
import covey.message.Telemetry;
import covey.score.RobotSnapshot;
import covey.score.Score;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One thing for the log. Times are seconds since the trial began. */
public sealed interface Entry {
    double seconds();

    /** One robot's report. Its formation error is its share of the fleet's. The estimate of one that is not located is a guess, and has no error. */
    record Sample(
            double seconds,
            RobotSnapshot snapshot,
            @Nullable Double formationErrorM,
            RobotState state,
            @Nullable String partner,
            boolean located)
            implements Entry {
        public Sample(
                double seconds,
                RobotSnapshot snapshot,
                @Nullable Double formationErrorM,
                RobotState state,
                @Nullable String partner) {
            this(seconds, snapshot, formationErrorM, state, partner, true);
        }

        public @Nullable Double localizationErrorM() {
            return located ? snapshot.localizationError() : null;
        }
    }

    /** A piece of one robot's inputs, whose first row is at this time. */
    record Sensed(double seconds, Inputs inputs) implements Entry {}

    /** A number that a robot's controller has recorded. */
    record Recorded(double seconds, String robot, String name, double value) implements Entry {
        public static List<Recorded> of(double seconds, Telemetry report) {
            return report.records() == null
                    ? List.of()
                    : report.records().entrySet().stream()
                            .map(each -> new Recorded(seconds, report.robot(), each.getKey(), each.getValue()))
                            .toList();
        }
    }

    /** The fleet was started with these gains and parameters, or was stopped with this verdict. */
    record RunMark(
            double seconds,
            boolean begins,
            @Nullable String verdict,
            @Nullable Map<String, Double> parameters) implements Entry {}

    record Scored(double seconds, Score score) implements Entry {}

    record Event(double seconds, Kind kind, @Nullable String robot, String text) implements Entry {}

    enum Kind {
        COMMAND,
        PRESENCE,
        STATE,
        ALARM,
        NOTE,
        VERDICT
    }
}
