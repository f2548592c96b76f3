package covey.robot;

import covey.message.Orders;
import covey.message.PauseCause;
import covey.message.RobotState;
import org.jspecify.annotations.Nullable;

/** What the robot is doing, and all that it remembers of why. {@link Transitions} leads from one to the next. */
sealed interface Mode {
    /** As it is reported. */
    RobotState state();

    /** The emergency stop that must outlive a reboot. */
    default @Nullable String latchedStop() {
        return this instanceof EmergencyStop stopped ? stopped.stop() : null;
    }

    default @Nullable String reason() {
        return null;
    }

    default @Nullable PauseCause pauseCause() {
        return this instanceof Paused paused
                ? paused.cause()
                : this instanceof Uncertain ? PauseCause.UNCERTAINTY : null;
    }

    default boolean mayMove() {
        return state() == RobotState.RUNNING;
    }

    /** The fault is the one that remains when the stop is cleared. */
    record EmergencyStop(String stop, @Nullable Faulted fault) implements Mode {
        @Override
        public RobotState state() {
            return RobotState.EMERGENCY_STOP;
        }

        @Override
        public String reason() {
            if (stop.startsWith("button-")) {
                return "the stop button of " + stop.replaceAll("^button-|-[^-]*-\\d+$", "") + " was pressed";
            }
            return stop.equals(Orders.UNREADABLE_STOP)
                    ? "a robot's record of its emergency stop is unreadable, so a stop is assumed"
                    : "the operator has called an emergency stop";
        }
    }

    /** It lasts until a run other than this one. */
    record Faulted(@Override String reason, @Nullable String run) implements Mode {
        @Override
        public RobotState state() {
            return RobotState.FAULT;
        }
    }

    record Disarmed(@Override String reason) implements Mode {
        @Override
        public RobotState state() {
            return RobotState.DISARMED;
        }
    }

    record Paused(PauseCause cause, @Override String reason) implements Mode {
        @Override
        public RobotState state() {
            return RobotState.PAUSED;
        }
    }

    /** It has a lease, but is too unsure of its position to leave its spot. It turns to look for whatever would help. */
    record Uncertain() implements Mode {
        @Override
        public RobotState state() {
            return RobotState.PAUSED;
        }

        @Override
        public String reason() {
            return "its position is too uncertain";
        }

        @Override
        public boolean mayMove() {
            return true;
        }
    }

    /** The modes that are reported as running. */
    sealed interface Running extends Mode {
        @Override
        default RobotState state() {
            return RobotState.RUNNING;
        }
    }

    record SelfTesting(String run) implements Running {}

    /** One that has given up stands until the next start. */
    record Locating(boolean givenUp) implements Running {}

    /** It turns on the spot, to settle a doubt about its pose. */
    record LookingRound() implements Running {}

    /** One that waits stays on its spot, while others locate. */
    record Driving(boolean waits) implements Running {}
}
