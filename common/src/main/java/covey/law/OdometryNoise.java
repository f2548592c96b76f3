package covey.law;

import static covey.geometry.Scalars.square;

import covey.fleet.Rules;
import covey.fleet.Sensing;

/**
 * The variances that dead reckoning gains in one motion, by the fleet file's account of the sensors.
 *
 * @param lengthwise of the position along the way, in m²
 * @param anywise of the position along each axis
 * @param heading in rad²
 */
public record OdometryNoise(double lengthwise, double anywise, double heading) {
    /** Slip is stated over a tenth of a second, in which a robot covers about this much. */
    private static final double SLIP_LENGTH_METRES = 0.03;

    /**
     * For a path of this length and this turn.
     *
     * @param miscountedMetres the standard deviation of a wheel's distance beyond its usual noise
     * @param leastWalk in metres and radians per root second, which even a robot at rest gains
     */
    public static OdometryNoise of(
            Rules rules, double metres, double turnRadians, double seconds, double miscountedMetres, double leastWalk) {
        Sensing sensing = rules.sensing();
        Sensing.Odometry odometry = sensing.odometry();
        double track = rules.chassis().trackMetres();
        double slipped = square(odometry.slipShare()) * metres * (rules.hasWheels() ? SLIP_LENGTH_METRES : metres);
        double miscounted = square(miscountedMetres);
        double byWheels = (2 * (slipped + miscounted)
                        + square(odometry.slipShare()) * SLIP_LENGTH_METRES * Math.abs(turnRadians) * track)
                / square(track);
        double byOdometry = seconds * square(odometry.walkRadians())
                + Math.abs(turnRadians) * square(odometry.turnNoiseRadians())
                + (rules.hasWheels() ? byWheels : 0);
        boolean gyro = sensing.heading().source() == Sensing.HeadingSource.GYRO;
        // Wheels slip along their way; a point's jump can be off in any direction.
        return new OdometryNoise(
                miscounted + metres * square(odometry.pathNoiseMetres()) + (rules.hasWheels() ? slipped : 0),
                seconds * (square(odometry.walkMetres()) + square(leastWalk)) + (rules.hasWheels() ? 0 : slipped),
                sensing.ownFrame() ? seconds * square(leastWalk) + (gyro ? 0 : byOdometry) : 0);
    }
}
