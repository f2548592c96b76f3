package covey.estimation.integrity;

import covey.estimation.LandmarkMap;
import covey.estimation.Measurements;
import covey.estimation.Odometry;
import covey.estimation.PeerSighting;
import covey.estimation.SensorError;
import covey.estimation.StampedSighting;
import covey.estimation.lidar.MapCheck;
import covey.estimation.lidar.ScanMatch;
import covey.fleet.Sensing;
import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.measurement.Heading;
import covey.measurement.Measurement;
import covey.measurement.Position;
import covey.message.Fusion;

/** Turns what a robot measures into constraints on its pose, for the monitor. Its own sightings come calibrated. */
public record Evidence(Sensing sensing, Odometry odometry, IntegrityMonitor monitor) {
    /** No two robots' estimates are better than this, against each other. */
    private static final double LEAST_BETWEEN_METRES = 0.03;

    public void takeInstruments(Measurements measured, double nowSeconds) {
        if (measured.compass() != null) {
            Heading compass = new Heading(measured.compass(), sensing.heading().noiseRadians());
            monitor.add(
                    "its compass",
                    ConstraintWindow.Kind.COMPASS,
                    PoseConstraint.of(compass, monitor.pose()),
                    Double.NaN,
                    nowSeconds);
        }
        if (measured.fix() != null) {
            Position fix = new Position(measured.fix(), sensing.fixNoiseMetres());
            monitor.add(
                    "its position fix",
                    ConstraintWindow.Kind.FIX,
                    PoseConstraint.of(fix, monitor.pose()),
                    Double.NaN,
                    nowSeconds);
        }
    }

    /** The walls put the robot here. */
    public void seeWalls(ScanMatch match, double nowSeconds) {
        Position place = new Position(match.pose().position(), Math.max(LEAST_BETWEEN_METRES, match.wallStdMetres()));
        monitor.add(
                MapCheck.NAME,
                ConstraintWindow.Kind.FIX,
                PoseConstraint.of(place, monitor.pose()),
                Double.NaN,
                nowSeconds);
    }

    public void seeLandmark(StampedSighting stamped, LandmarkMap.Place place) {
        monitor.add(
                stamped.target(),
                ConstraintWindow.Kind.LANDMARK,
                own(stamped, place.position(), place.stdMetres()),
                Double.NaN,
                stamped.takenSeconds());
    }

    public void seeNeighbour(StampedSighting stamped, Fusion.Answer answer) {
        monitor.add(
                stamped.target(),
                ConstraintWindow.Kind.NEIGHBOUR,
                own(stamped, answer.position(), betweenMetres(answer)),
                answer.surprise(),
                stamped.takenSeconds());
    }

    public void beSeen(String peer, PeerSighting seen, Fusion.Answer answer, double nowSeconds) {
        double takenSeconds = nowSeconds - seen.sighting().ageSeconds();
        PoseConstraint constraint = new PoseConstraint(
                Measurement.of(seen.sighting(), sensing.sight()),
                Pose.at(seen.origin()),
                odometry.rewind(monitor.pose(), odometry.at(takenSeconds)).position(),
                false,
                allowance(betweenMetres(answer)));
        monitor.add(peer, ConstraintWindow.Kind.WITNESS, constraint, answer.surprise(), takenSeconds);
    }

    private PoseConstraint own(StampedSighting stamped, Vector place, double stdMetres) {
        return new PoseConstraint(
                Measurement.of(stamped.sighting(), sensing.sight()),
                odometry.rewind(monitor.pose(), stamped.reckoned()),
                place,
                true,
                allowance(stdMetres));
    }

    private static PoseConstraint.Allowance allowance(double placeMetres) {
        return new PoseConstraint.Allowance(1, SensorError.NONE, placeMetres, 0);
    }

    /** The residual over its Mahalanobis distance is the filter's own standard deviation for it, about half of whose variance is noise. */
    private static double betweenMetres(Fusion.Answer answer) {
        return Math.max(LEAST_BETWEEN_METRES, answer.residualMetres() / Math.sqrt(2 * Math.max(1, answer.surprise())));
    }
}
