package covey.fleet;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import covey.geometry.Rotation;
import covey.geometry.Vector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a robot's sensors can do: as the robot is told it, or as the simulated world has it.
 *
 * @param ownFrame whether robots measure along their own axes, and so must estimate a heading
 * @param fixNoiseMetres the error of a beacon's position fix
 */
public record Sensing(
        boolean ownFrame,
        Sight sight,
        Odometry odometry,
        Heading heading,
        double fixNoiseMetres,
        @Nullable Scan scan) {

    public boolean hasHeadingSensor() {
        return heading.source != HeadingSource.NONE;
    }

    /**
     * A planar lidar. The logs of older releases have only its first three parts.
     *
     * @param match false if scans are not to be matched against the room's walls
     * @param sweepSeconds the last beam's time less the first's, if the fleet file gives it
     * @param blindRadians the sectors that the robot's own body hides, each counter-clockwise from one bearing to another
     * @param sightsRobots true if robots sight each other in their scans
     */
    public record Scan(
            double rangeMetres,
            double rateHz,
            double noiseMetres,
            @Nullable Boolean match,
            @Nullable Double sweepSeconds,
            @Nullable Integer beams,
            @Nullable Double minRangeMetres,
            @Nullable List<Vector> blindRadians,
            @Nullable Boolean sightsRobots) {

        /** How many beams one turn has. */
        public int beamsInTurn() {
            return requireNonNull(beams);
        }

        /** It sees nothing that is nearer. */
        public double leastMetres() {
            return requireNonNull(minRangeMetres);
        }

        /** Whether the robot's body hides this bearing from the lidar. */
        public boolean isBlindAt(double radians) {
            for (Vector sector : requireNonNullElse(blindRadians, List.<Vector>of())) {
                if (turnFrom(sector.x(), radians) <= turnFrom(sector.x(), sector.y())) {
                    return true;
                }
            }
            return false;
        }

        private static double turnFrom(double from, double to) {
            return to - from - 2 * Math.PI * Math.floor((to - from) / (2 * Math.PI));
        }

        /** As far as two beams still hit something this wide. */
        public double reachMetres(double widthMetres) {
            return Math.min(rangeMetres, widthMetres * beamsInTurn() / (4 * Math.PI));
        }
    }

    /**
     * The sensor that sees neighbours and landmarks. Noises and biases are standard deviations.
     *
     * @param rateHz 0 for a sensor that answers whenever it is asked
     * @param distortion the size of a lens's errors towards the edge of the view, in radians and as a share of range
     * @param correlationSeconds how long the errors of one target's sightings stay alike
     * @param rangeOnly true for a sensor of range alone, and otherwise absent, as in the logs of older releases
     * @param minRangeMetres nearer than this, a tag does not fit in the picture; absent where there is no such limit
     */
    public record Sight(
            boolean ranges,
            double fieldOfViewRadians,
            double reachMetres,
            double rateHz,
            double delaySeconds,
            boolean occlusion,
            double rangeNoiseMetres,
            double rangeNoiseShare,
            double bearingNoiseRadians,
            double rangeBiasShare,
            double bearingBiasRadians,
            double distortion,
            double outlierShare,
            double correlationSeconds,
            @Nullable Boolean rangeOnly,
            @Nullable Double minRangeMetres) {
        /** Beyond this many times the least range, a target that is thought to be readable really is. */
        public static final double SURE_NEAR_FACTOR = 1.25;

        public boolean bearings() {
            return !Boolean.TRUE.equals(rangeOnly);
        }

        public double rangeStdMetres(double rangeMetres) {
            return rangeNoiseMetres + rangeNoiseShare * rangeMetres;
        }
        /** Whether a point in the robot's own frame would be in view even if its bearing were some degrees out, or it were a little nearer. */
        public boolean coversWell(Vector point) {
            Vector aside = point.left().times(0.15);
            return point.norm() > SURE_NEAR_FACTOR * (minRangeMetres == null ? 0 : minRangeMetres)
                    && covers(point.plus(aside))
                    && covers(point.minus(aside));
        }

        /**
         * Whether a point in the robot's own frame is within reach and view. A tag has a width, and a lens is ahead of the
         * robot's centre, so a target must be half of the least range inside the edge of the view: up close, that is narrow.
         */
        public boolean covers(Vector point) {
            double range = point.norm();
            double least = minRangeMetres == null ? 0 : minRangeMetres;
            if (range > reachMetres || range < least) {
                return false;
            }
            if (fieldOfViewRadians >= 2 * Math.PI) {
                return true;
            }
            Rotation edge = Rotation.ofRadians(fieldOfViewRadians / 2);
            return (least == 0 || edge.cos() <= 0)
                    ? point.x() >= range * edge.cos()
                    : point.x() * edge.sin() - Math.abs(point.y()) * edge.cos() >= least / 2;
        }
    }

    /**
     * How far the wheels are to be believed.
     *
     * @param slipShare both the lasting error of a wheel's scale and its noise over a tenth of a second
     * @param scrubMetres distance lost per radian turned while driving
     * @param pathNoiseMetres error along the way, gained per root metre
     * @param turnNoiseRadians heading error gained per root radian turned
     * @param walkMetres position error gained per root second
     * @param walkRadians heading error gained per root second
     */
    public record Odometry(
            double slipShare,
            double scrubMetres,
            double pathNoiseMetres,
            double turnNoiseRadians,
            double walkMetres,
            double walkRadians) {}

    public boolean sightsByLidar() {
        return scan != null && Boolean.TRUE.equals(scan.sightsRobots);
    }

    /** A gyro counts from an arbitrary zero and drifts; a compass does neither. */
    public enum HeadingSource {
        NONE,
        GYRO,
        COMPASS
    }

    public record Heading(HeadingSource source, double driftRadiansPerSecond, double noiseRadians) {}
}
