package covey.robot;

import static java.util.Objects.requireNonNull;

import covey.message.Location;
import covey.message.PauseCause;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** The robot's one transition function: the first rule that applies gives its next mode. docs/developers/development.md is drawn from this table. */
final class Transitions {
    /** A robot paused for uncertainty goes on only when well under the limit, so that it does not stutter. */
    private static final double RESUMING_SHARE = 0.8;

    /** The function gives null where the rule does not apply. */
    record Rule(String when, String mode, BiFunction<Mode, Conditions, @Nullable Mode> enter) {}

    static final List<Rule> RULES = List.of(
            new Rule(
                    "its button or the station has called an emergency stop, which nobody has cleared",
                    "emergency stop",
                    Transitions::stopped),
            new Rule(
                    "its battery, its controller or its own code has failed, or it was stopped, since this run began",
                    "faulted",
                    Transitions::fault),
            new Rule(
                    "there is no run",
                    "disarmed",
                    (mode, now) -> now.run() == null ? new Mode.Disarmed("waiting for a start") : null),
            new Rule(
                    "it has had no lease in this run",
                    "disarmed",
                    (mode, now) -> now.permission() == LeaseCheck.Permission.NONE
                            ? new Mode.Disarmed("waiting for a lease")
                            : null),
            new Rule(
                    "its lease has expired",
                    "paused",
                    (mode, now) -> pausedIf(
                            now.permission() == LeaseCheck.Permission.EXPIRED,
                            PauseCause.LEASE,
                            "its lease has expired")),
            new Rule(
                    "the operator holds it",
                    "paused",
                    (mode, now) -> pausedIf(
                            now.permission() == LeaseCheck.Permission.PAUSED,
                            PauseCause.OPERATOR,
                            "the operator holds it")),
            new Rule(
                    "a sensor that it needs is silent",
                    "paused",
                    (mode, now) -> pausedIf(true, PauseCause.SENSOR, now.sensorFault())),
            new Rule("the run is a self-test", "self-test", Transitions::selfTesting),
            new Rule(
                    "its last self-test failed",
                    "paused",
                    (mode, now) -> pausedIf(true, PauseCause.SELF_TEST, now.selfTestFailure())),
            new Rule(
                    "it is not located",
                    "locating",
                    (mode, now) -> now.location() == Location.LOCATED
                            ? null
                            : new Mode.Locating(now.location() == Location.UNLOCATED)),
            new Rule(
                    "what it sees has two explanations, and it has yet to look round",
                    "looking round",
                    (mode, now) -> now.inDoubt() ? new Mode.LookingRound() : null),
            new Rule(
                    "its uncertainty has passed max_std_m, and is not back under 80% of it",
                    "paused", Transitions::uncertain),
            new Rule(
                    "otherwise",
                    "driving",
                    (mode, now) -> new Mode.Driving(now.permission() == LeaseCheck.Permission.ON_THE_SPOT)));

    private Transitions() {}

    static Mode atBoot(@Nullable String latchedStop) {
        return latchedStop == null
                ? new Mode.Disarmed("waiting for a start")
                : new Mode.EmergencyStop(latchedStop, null);
    }

    static Mode next(Mode mode, Conditions now) {
        for (Rule rule : RULES) {
            Mode next = rule.enter.apply(mode, now);
            if (next != null) {
                return next;
            }
        }
        throw new IllegalStateException("no rule applies");
    }

    private static @Nullable Mode stopped(Mode mode, Conditions now) {
        String latched = uncleared(mode instanceof Mode.EmergencyStop earlier ? earlier.stop() : null, now);
        String ordered = latched != null
                ? latched
                : uncleared(now.orders() == null ? null : now.orders().stop(), now);
        String stop = ordered != null ? ordered : now.button();
        if (stop == null) {
            return null;
        }
        return new Mode.EmergencyStop(
                stop,
                now.run() == null
                        ? fault(mode, now)
                        : new Mode.Faulted("it was stopped in an emergency during this run", now.run()));
    }

    private static @Nullable String uncleared(@Nullable String stop, Conditions now) {
        return stop != null && now.orders() != null && now.orders().cleared().contains(stop) ? null : stop;
    }

    private static Mode.@Nullable Faulted fault(Mode mode, Conditions now) {
        if (now.failure() != null) {
            return new Mode.Faulted(now.failure(), now.run());
        }
        Mode.Faulted earlier = mode instanceof Mode.EmergencyStop stopped
                ? stopped.fault()
                : mode instanceof Mode.Faulted faulted ? faulted : null;
        return earlier != null && (now.run() == null || now.run().equals(earlier.run())) ? earlier : null;
    }

    private static @Nullable Mode selfTesting(Mode mode, Conditions now) {
        return now.orders() != null && Objects.equals(now.orders().selfTest(), true)
                ? new Mode.SelfTesting(requireNonNull(now.run()))
                : null;
    }

    private static @Nullable Mode uncertain(Mode mode, Conditions now) {
        return now.uncertainty() <= (mode instanceof Mode.Uncertain ? RESUMING_SHARE : 1) ? null : new Mode.Uncertain();
    }

    private static @Nullable Mode pausedIf(boolean applies, PauseCause cause, @Nullable String reason) {
        return applies && reason != null ? new Mode.Paused(cause, reason) : null;
    }
}
