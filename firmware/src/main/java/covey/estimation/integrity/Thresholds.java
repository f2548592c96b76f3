package covey.estimation.integrity;

/** Every threshold of the integrity check. Costs are in units of χ², which is twice the negative logarithm of a likelihood. */
public final class Thresholds {
    /** How often one test may call a sound source wrong. Raise it to catch smaller faults. */
    static final double FALSE_ALARM_RATE = 1e-4;

    /** What one degree of freedom earns by agreeing. For two, that is exactly the χ² which noise passes at the false-alarm rate. */
    static final double PER_DEGREE = -StrictMath.log(FALSE_ALARM_RATE);

    /** The share of the limit that one sound source in four passes. Past it, a source bears nothing out. */
    static final double STRAINED_SHARE = StrictMath.log(4) / PER_DEGREE;

    /** The share that one in twenty passes. Past it, the robot states an uncertainty that allows for the source being right. */
    static final double CONTESTED_SHARE = StrictMath.log(20) / PER_DEGREE;

    /** One explanation rules out another if it is twenty times as likely. */
    public static final double DECISIVE = 2 * StrictMath.log(20);

    /** Longer than a reflection or a misread tag lasts. Nothing is named sooner. */
    public static final double LASTING_SECONDS = 2.5;

    /** The radius of a 95% region, in standard deviations. */
    public static final double STDS_95 = 2.45;

    /** The median of this many sightings is not moved by one outlier. */
    public static final int LEAST_SIGHTINGS = 3;

    private Thresholds() {}

    /** The χ² past which a source with this many rows disagrees. One row has a longer tail than its share. */
    public static double limit(int rows) {
        return PER_DEGREE * Math.max(1.65, rows);
    }
}
