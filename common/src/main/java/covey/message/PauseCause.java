package covey.message;

/** Why a robot is paused. */
public enum PauseCause {
    LEASE,
    OPERATOR,
    SENSOR,
    SELF_TEST,
    UNCERTAINTY
}
