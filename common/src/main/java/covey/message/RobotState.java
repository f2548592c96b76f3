package covey.message;

/** The states of a robot's safety machine. It moves in one only. */
public enum RobotState {
    /** Not asked to move. */
    DISARMED,
    RUNNING,
    /** Waiting for something to pass, such as an expired lease. It then goes on by itself. */
    PAUSED,
    /** Needs a new start. */
    FAULT,
    /** Latched, across reboots too, until that stop is cleared. */
    EMERGENCY_STOP
}
