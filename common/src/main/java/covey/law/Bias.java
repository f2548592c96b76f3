package covey.law;

import covey.fleet.Rules;
import covey.fleet.Sensing;
import covey.geometry.Vector;

/** The lasting sensor errors that are estimated. Each adds its value times a term to one measured quantity. */
public enum Bias {
    PATH_GAIN(Quantity.PATH),
    /** Distance lost per radian turned, as the wheels scrub. */
    SCRUB(Quantity.PATH),
    TURN_GAIN(Quantity.TURN),
    /** Radians a second, of a gyro. */
    DRIFT(Quantity.TURN),
    /** Radians a metre, from wheels of unequal size. */
    VEER(Quantity.TURN),
    BEARING_BIAS(Quantity.BEARING),
    /** The bends and tilts are a lens's: they grow towards the edge of the view. */
    BEARING_BEND(Quantity.BEARING),
    RANGE_GAIN(Quantity.RANGE),
    RANGE_OFFSET(Quantity.RANGE),
    RANGE_TILT(Quantity.RANGE),
    RANGE_BEND(Quantity.RANGE);

    public enum Quantity {
        PATH,
        TURN,
        BEARING,
        RANGE
    }

    private static final double GYRO_SCALE_ERROR = 0.005;

    private final Quantity quantity;

    Bias(Quantity quantity) {
        this.quantity = quantity;
    }

    public Quantity quantity() {
        return quantity;
    }

    /** Whether such sensors measure what it disturbs. A radio has no lens, though its antenna's delay offsets every range. */
    public boolean appliesTo(Sensing sensing) {
        Sensing.Sight sight = sensing.sight();
        return switch (quantity) {
            case PATH -> true;
            case TURN -> sensing.ownFrame();
            case BEARING -> sensing.ownFrame() && sight.bearings();
            case RANGE -> sight.ranges() && (sight.bearings() || this == RANGE_GAIN || this == RANGE_OFFSET);
        };
    }

    /** How large it may be at first; 0 where these robots do not have it. */
    public double std(Rules rules) {
        Sensing sensing = rules.sensing();
        double slip = sensing.odometry().slipShare();
        boolean gyro = sensing.heading().source() == Sensing.HeadingSource.GYRO;
        if (!appliesTo(sensing)) {
            return 0;
        }
        return switch (this) {
            case PATH_GAIN -> 2 * slip;
            case SCRUB -> sensing.odometry().scrubMetres();
            case TURN_GAIN -> gyro ? GYRO_SCALE_ERROR : 2 * slip;
            case DRIFT -> gyro ? sensing.heading().driftRadiansPerSecond() : 0;
            case VEER ->
                gyro || !rules.hasWheels()
                        ? 0
                        : Math.sqrt(2) * slip / rules.chassis().trackMetres();
            case BEARING_BIAS -> sensing.sight().bearingBiasRadians();
            case RANGE_GAIN -> sensing.sight().rangeBiasShare();
            case BEARING_BEND, RANGE_OFFSET, RANGE_TILT, RANGE_BEND ->
                sensing.sight().distortion();
        };
    }

    /** Its term in a measured motion. */
    public double term(Vector pathMetres, double turnRadians, double seconds) {
        return switch (this) {
            case PATH_GAIN -> pathMetres.norm();
            case SCRUB -> pathMetres.norm() == 0 ? 0 : Math.abs(turnRadians);
            case TURN_GAIN -> turnRadians;
            case DRIFT -> seconds;
            case VEER -> pathMetres.x();
            default -> 0;
        };
    }

    /** Its term in a sighting, which is this far to the side of the view as a sine. */
    public double term(double rangeMetres, double aside) {
        return switch (this) {
            case BEARING_BIAS, RANGE_OFFSET -> 1;
            case BEARING_BEND -> aside * aside;
            case RANGE_GAIN -> rangeMetres;
            case RANGE_TILT -> rangeMetres * aside;
            case RANGE_BEND -> rangeMetres * aside * aside;
            default -> 0;
        };
    }
}
