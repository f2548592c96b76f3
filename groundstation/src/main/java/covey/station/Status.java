package covey.station;

import com.fasterxml.jackson.annotation.JsonProperty;
import covey.geometry.Vector;
import covey.message.Estimate;
import covey.message.Location;
import covey.message.Presence;
import covey.message.RobotState;
import covey.message.Telemetry;
import covey.message.UnlistedObstacles;
import covey.score.RunVerdict;
import covey.score.Score;
import covey.trial.Entry;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that the station knows at one moment, as {@code covey status} shows it.
 *
 * @param dropped messages that the station could not use
 * @param preflight empty unless the status was served to an operator
 * @param verdict of the latest run so far, by what the station knows
 * @param pausedByScript true while the script has stopped the fleet, and may start it again
 * @param route of the formation's centre, if it travels
 * @param selfTestShare how much of a self-test is done, while one runs
 * @param home how the way home ended, until the next start
 * @param sweep the progress of a sweep that has the fleet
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
        List<Entry.Event> events,
        List<Preflight.Item> preflight,
        @Nullable RunVerdict verdict,
        @Nullable String verdictDetail,
        @Nullable String trial,
        @Nullable Boolean pausedByScript,
        @Nullable List<String> suspects,
        @Nullable Boolean frameChecked,
        @Nullable List<UnlistedObstacles.Spot> unlistedObstacles,
        @Nullable List<Vector> route,
        @Nullable Double selfTestShare,
        Phase phase,
        Homing.@Nullable Result home,
        @Nullable Sweep sweep) {
    /** The combination is that of the run in hand, in words. */
    public record Sweep(int done, int runs, String combination, double secondsLeft) {}

    /** Those of the commands that depend on the phase which this one accepts. A sweep keeps them all to itself. */
    @JsonProperty(access = JsonProperty.Access.READ_ONLY)
    public List<Phase.Command> commands() {
        return sweep == null ? phase.commands() : List.of();
    }

    public Status with(List<RobotStatus> others, List<Preflight.Item> items) {
        return new Status(
                fleet,
                seconds,
                running,
                emergencyStop,
                formation,
                leader,
                score,
                others,
                alarms,
                dropped,
                events,
                items,
                verdict,
                verdictDetail,
                trial,
                pausedByScript,
                suspects,
                frameChecked,
                unlistedObstacles,
                route,
                selfTestShare,
                phase,
                home,
                sweep);
    }

    /** With the name of the log that is being written, and what else lies outside the station's state machine. */
    public Status in(@Nullable String log, List<String> moreAlarms, @Nullable Sweep progress) {
        return new Status(
                fleet,
                seconds,
                running,
                emergencyStop,
                formation,
                leader,
                score,
                robots,
                Stream.concat(alarms.stream(), moreAlarms.stream()).toList(),
                dropped,
                events,
                preflight,
                verdict,
                verdictDetail,
                log,
                pausedByScript,
                suspects,
                frameChecked,
                unlistedObstacles,
                route,
                selfTestShare,
                phase,
                home,
                progress);
    }

    /**
     * One robot. What it has never reported is absent; the rest is as last heard.
     *
     * @param position the true one
     * @param hasGoal whether it has taken the latest formation
     * @param loss the share of its exchanges with those present that fail
     * @param selfTestUnfinished true until it has finished the latest self-test that it was ordered
     * @param steered true while velocities from outside have taken the place of its law
     * @param codeFault why it cannot run the user's Python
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
            long exchanges,
            double exchangesPerSecond,
            @Nullable Double batteryVolts,
            @Nullable Double roundTripSeconds,
            @Nullable Double loss,
            Telemetry.@Nullable Health health,
            @Nullable String firmware,
            @Nullable String devices,
            @Nullable String fleetDigest,
            boolean duplicate,
            @Nullable Location location,
            @Nullable String locationNote,
            @Nullable String blockedBy,
            @Nullable Boolean held,
            @Nullable Boolean selfTestUnfinished,
            @Nullable Boolean steered,
            @Nullable String codeFault) {

        static RobotStatus of(
                RobotRecord known, Planner planner, Set<String> present, boolean steered, double nowSeconds) {
            Optional<Telemetry> report = Optional.ofNullable(known.telemetry);
            Optional<Presence> presence = Optional.ofNullable(known.presence);
            Optional<Telemetry.Health> health = Optional.ofNullable(known.health);
            List<Telemetry.LinkQuality> links = health.stream()
                    .flatMap(each -> each.links().stream())
                    .filter(link -> present.contains(link.peer()))
                    .toList();
            return new RobotStatus(
                    known.id,
                    present.contains(known.id),
                    report.isEmpty() ? null : nowSeconds - known.heardSeconds,
                    report.map(Telemetry::state).orElse(null),
                    report.map(Telemetry::reason).orElse(null),
                    report.map(Telemetry::estimate).orElse(null),
                    known.pairedTruth == null ? null : known.pairedTruth.position(),
                    planner.placeOf(known.id),
                    report.map(Telemetry::goalStamp)
                            .filter(planner.goalStamp(known.id)::equals)
                            .isPresent(),
                    report.map(Telemetry::partner).orElse(null),
                    report.map(Telemetry::exchanges).orElse(0L),
                    known.exchangesPerSecond,
                    health.map(Telemetry.Health::batteryVolts).orElse(null),
                    mean(links, Telemetry.LinkQuality::roundTripSeconds),
                    mean(links, Telemetry.LinkQuality::loss),
                    known.health,
                    presence.map(Presence::firmware).orElse(null),
                    presence.map(Presence::devices).orElse(null),
                    presence.map(Presence::fleetDigest).orElse(null),
                    known.hasDuplicate(nowSeconds),
                    report.map(Telemetry::location).orElse(null),
                    report.map(Telemetry::locationNote).orElse(null),
                    report.map(Telemetry::blockedBy).orElse(null),
                    known.held ? true : null,
                    known.owesSelfTest() ? true : null,
                    steered ? true : null,
                    known.presence == null ? null : known.presence.codeFault());
        }

        private static @Nullable Double mean(
                List<Telemetry.LinkQuality> links, ToDoubleFunction<Telemetry.LinkQuality> figure) {
            return links.isEmpty() ? null : links.stream().mapToDouble(figure).sum() / links.size();
        }

        /** Where navigation puts a wheeled robot whose estimate is the gossip law's. */
        @JsonProperty(access = JsonProperty.Access.READ_ONLY)
        public @Nullable Vector navigation() {
            return estimate == null ? null : estimate.navigation();
        }

        /** Health is the bulk of a status, and changes once a second. */
        public RobotStatus withoutHealth() {
            return new RobotStatus(
                    id,
                    present,
                    lastHeardSeconds,
                    state,
                    reason,
                    estimate,
                    position,
                    goal,
                    hasGoal,
                    partner,
                    exchanges,
                    exchangesPerSecond,
                    batteryVolts,
                    roundTripSeconds,
                    loss,
                    null,
                    firmware,
                    devices,
                    fleetDigest,
                    duplicate,
                    location,
                    locationNote,
                    blockedBy,
                    held,
                    selfTestUnfinished,
                    steered,
                    codeFault);
        }
    }
}
