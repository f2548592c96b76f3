package covey.motion.guard;

/** Every allowance that keeps hulls apart, each from the quantity that it allows for. */
public final class Margins {
    /** How far a robot may stray from its claim: one control period at a Romi's top speed, plus a correction of its estimate. */
    public static final double TRACKING_METRES = 0.02;

    /** How many standard deviations of a position's error are allowed for. */
    static final double STDS = 3;

    /** The error between two robots that lens distortion leaves, however sure they are. */
    static final double LEAST_BETWEEN_METRES = 0.03;

    /** The error against the room that a formation's places leave room for. A robot that is less sure keeps farther off, and may not reach such a place. */
    static final double USUAL_TO_ROOM_METRES = 0.05;

    /** The error between robots that a formation's places leave room for. Robots that are less sure keep farther apart, and look at each other. */
    static final double USUAL_BETWEEN_METRES = 0.085;

    /** How far a claim may depart from what its last broadcast let listeners predict. */
    public static final double UNANNOUNCED_METRES = 0.15;

    /** Two robots may each have departed by that much, so within twice that, only an acknowledged claim is safe. */
    static final double ACKNOWLEDGED_METRES = 2 * UNANNOUNCED_METRES;

    private Margins() {}

    static double between(double stdMetres) {
        return 2 * TRACKING_METRES + Math.max(LEAST_BETWEEN_METRES, STDS * stdMetres);
    }

    /** Where the frame is checked it may fall short of the full allowance, so that a robot can reach a place by a wall. */
    static double toRoom(double stdMetres, boolean checked) {
        double errorMetres = STDS * stdMetres;
        return TRACKING_METRES
                + (checked
                        ? Math.max(Math.min(USUAL_TO_ROOM_METRES, errorMetres), errorMetres - 2 * USUAL_TO_ROOM_METRES)
                        : errorMetres);
    }
}
