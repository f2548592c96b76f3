package covey.fleet;

import org.jspecify.annotations.Nullable;

/**
 * A differential drive; by default the Pololu Romi.
 *
 * @param turretMetres how wide it is in another robot's scan; absent where that is its diameter
 * @param topSpeed the fastest that the firmware drives, in m/s
 * @param fullDutySpeed a wheel's speed at full power, in m/s; a first guess, since the firmware measures it
 * @param acceleration the limit that the firmware keeps to, and the braking that it counts on, in m/s²
 * @param lagSeconds the motors' time constant
 * @param mismatchShare how far a motor's strength may be from nominal
 * @param timeoutSeconds how long the base rolls on once commands cease
 */
public record Chassis(
        double diameterMetres,
        @Nullable Double turretMetres,
        double trackMetres,
        double topSpeed,
        double fullDutySpeed,
        double acceleration,
        double lagSeconds,
        double mismatchShare,
        double metresPerCount,
        double timeoutSeconds) {
    /** A Romi's. */
    public static final double COUNTS_PER_TURN = 12 * 3952.0 / 33;

    /** A Romi's braking fits in the allowance for a control period, so only what a chassis takes beyond this adds to its roll. */
    private static final double ROMI_BRAKING_SECONDS = 0.3;

    public double scanDiameterMetres() {
        return turretMetres == null ? diameterMetres : turretMetres;
    }

    /** Whether its hull is below the plane of another robot's scan. */
    public boolean showsOnlyTurret() {
        return turretMetres != null && turretMetres < diameterMetres;
    }

    /** The closest that two places of a formation may be, leaving avoidance its margin. */
    public double leastSpacingMetres() {
        return diameterMetres + 0.135;
    }
    /** The closest that a place may be to a wall. */
    public double wallSpacingMetres() {
        return diameterMetres / 2 + 0.1;
    }

    /** How long, at its last speed, a robot whose firmware has died may go on. */
    public double rollSeconds() {
        return timeoutSeconds + lagSeconds + 0.1 + Math.max(0, topSpeed / acceleration - ROMI_BRAKING_SECONDS) / 2;
    }

    /** With a time-out that is no shorter than this, whatever the file says. */
    public Chassis holdingFor(double leastSeconds) {
        return new Chassis(
                diameterMetres,
                turretMetres,
                trackMetres,
                topSpeed,
                fullDutySpeed,
                acceleration,
                lagSeconds,
                mismatchShare,
                metresPerCount,
                Math.max(timeoutSeconds, leastSeconds));
    }

    /** The side of the squares of floor that announcements are published to. Two claims whose squares do not touch cannot meet. */
    public double squareMetres() {
        return 2 * diameterMetres + 2.2 * topSpeed * Math.max(Math.max(1, timeoutSeconds), 0.8 * rollSeconds());
    }

    /** Two robots that are farther apart than this cannot touch, even if both roll on unguided towards each other. */
    public double nearMetres() {
        return diameterMetres + 2 * topSpeed * rollSeconds();
    }
}
