package covey.station;

import java.util.List;

/** What the station is doing. It is always in exactly one phase, and this table says which commands each accepts. */
public enum Phase {
    IDLE(
            "The fleet is not running. Start it first.",
            Command.START,
            Command.HOME,
            Command.SELF_TEST,
            Command.LOCATE,
            Command.MOVE,
            Command.NEW_TRIAL,
            Command.SHUT_DOWN,
            Command.CAMERA),
    SELF_TEST("A self-test is running. Wait for it to end, or stop it."),
    /** The robots turn to find themselves, and then stop. The turn that opens a run is part of that run. */
    LOCATING(
            "The robots are locating. Wait for that to end, or stop them.",
            Command.START,
            Command.LOCATE,
            Command.MOVE),
    HOMING("The robots are driving home. Wait for them to arrive, or stop them."),
    /** It lasts through a pause that the fleet file's script makes. */
    RUNNING("The fleet is running. Stop it first.", Command.LOCATE, Command.MOVE, Command.STEER),
    EMERGENCY_STOP(
            "An emergency stop is latched. Make the field safe, then clear it with 'covey clear'.",
            Command.MOVE,
            Command.NEW_TRIAL,
            Command.SHUT_DOWN,
            Command.CAMERA);

    /** The commands that depend on the phase. Every phase accepts a stop, a clear, a hold, a note, a blink and a change of gains. */
    public enum Command {
        START,
        HOME,
        SELF_TEST,
        LOCATE,
        /** A formation or a goal. */
        MOVE,
        /** A velocity from outside. */
        STEER,
        NEW_TRIAL,
        SHUT_DOWN,
        CAMERA
    }

    private final String refusal;

    @SuppressWarnings("ImmutableEnumChecker") // The list cannot be changed.
    private final List<Command> accepted;

    Phase(String refusal, Command... accepted) {
        this.refusal = refusal;
        this.accepted = List.of(accepted);
    }

    public List<Command> commands() {
        return accepted;
    }

    public void require(Command command) {
        if (!accepted.contains(command)) {
            throw new RefusedException(refusal);
        }
    }
}
