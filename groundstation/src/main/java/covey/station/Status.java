package covey.station;

import covey.geometry.Vector;
import covey.message.Estimate;
import covey.message.Presence;
import covey.message.RobotState;
import covey.message.Telemetry;
import covey.score.Score;
import covey.trial.Entry;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * All that the station knows at one moment, as {@code covey status} shows it.
 *
 * @param dropped messages that the station could not use
 */
public record Status(
        String fleet,
        double seconds,
        boolean running,
        boolean emergencyStop,
        String formation,
        @Nullable Vector leader,
        Score score,
        List<RobotStatus> robots,
        List<String> alarms,
        long dropped,
        List<Entry.Event> events) {

    /**
     * One robot. What it has never reported is absent; the rest is as last heard.
     *
     * @param position the true one
     * @param hasGoal whether it has taken the latest formation
     */
    public record RobotStatus(
            String id,
            boolean present,
            @Nullable Double lastHeardSeconds,
            @Nullable RobotState state,
            @Nullable String reason,
            @Nullable Estimate estimate,
            @Nullable Vector position,
            @Nullable Vector goal,
            boolean hasGoal,
            @Nullable String partner,
            double exchangesPerSecond,
            Telemetry.@Nullable Health health,
            @Nullable String firmware,
            @Nullable String devices,
            boolean duplicate) {

        static RobotStatus of(Contact contact, Planner planner, double nowSeconds) {
            Optional<Telemetry> report = Optional.ofNullable(contact.telemetry);
            Optional<Presence> presence = Optional.ofNullable(contact.presence);
            return new RobotStatus(
                    contact.id,
                    contact.isPresent(nowSeconds),
                    report.isEmpty() ? null : nowSeconds - contact.heardSeconds,
                    report.map(Telemetry::state).orElse(null),
                    report.map(Telemetry::reason).orElse(null),
                    report.map(Telemetry::estimate).orElse(null),
                    contact.pairedTruth == null ? null : contact.pairedTruth.position(),
                    planner.placeOf(contact.id),
                    report.map(Telemetry::goalStamp)
                            .filter(planner.goalOf(contact.id).stamp()::equals)
                            .isPresent(),
                    report.map(Telemetry::partner).orElse(null),
                    contact.exchangesPerSecond,
                    contact.health,
                    presence.map(Presence::firmware).orElse(null),
                    presence.map(Presence::devices).orElse(null),
                    contact.hasTwin(nowSeconds));
        }
    }
}
