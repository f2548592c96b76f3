package covey.fleet;

/** The paper's points that jump, or robots on two wheels. */
public enum Model {
    IDEAL,
    ROMI
}
