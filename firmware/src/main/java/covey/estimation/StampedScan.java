package covey.estimation;

import covey.device.LaserScan;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import java.util.ArrayList;
import java.util.List;

/** A lidar's scan, laid out in the dead-reckoned frame, where it stays true however wrong the estimate is. */
public final class StampedScan {
    /** A point is seen past if this many beams on each side of it all went farther, since any one may have been lost. */
    private static final int SPREAD_BEAMS = 2;

    private final LaserScan scan;
    private final Pose lidar;
    private final double takenSeconds;
    private final List<Vector> echoes = new ArrayList<>();

    /** Each beam is placed by where the robot was as it went out. What is within the robot's own radius is part of the robot. */
    public StampedScan(LaserScan scan, Odometry odometry, double radiusMetres, double nowSeconds) {
        this.scan = scan;
        takenSeconds = nowSeconds - scan.ageSeconds();
        lidar = odometry.at(takenSeconds).then(new Pose(scan.origin(), Rotation.ofRadians(scan.firstRadians())));
        int beams = scan.millimetres().size();
        for (int beam = 0; beam < beams; beam++) {
            double metres = scan.millimetres().get(beam) / 1000.0;
            Vector own = scan.origin()
                    .plusScaled(
                            metres,
                            Rotation.ofRadians(scan.firstRadians() + beam * scan.stepRadians())
                                    .direction());
            if (metres > 0 && own.norm() > radiusMetres) {
                echoes.add(odometry.at(takenSeconds + (beam - beams / 2.0) * scan.beamSeconds())
                        .toOuter(own));
            }
        }
    }

    public double takenSeconds() {
        return takenSeconds;
    }

    /** In the order of the beams. */
    public List<Vector> echoes() {
        return echoes;
    }

    /** How far past a point the beams went. Negative if something hid it, and infinitely so if the lidar cannot look there. */
    public double metresPast(Vector point) {
        Vector offset = lidar.toOwn(point);
        double turn = 2 * Math.PI / Math.abs(scan.stepRadians());
        int nearest = (int) Math.round((Rotation.toward(offset).radians() / scan.stepRadians() + turn) % turn);
        int beams = scan.millimetres().size();
        boolean wraps = beams > turn - SPREAD_BEAMS;
        if (offset.norm() < scan.leastMetres()
                || (!wraps && (nearest < SPREAD_BEAMS || nearest >= beams - SPREAD_BEAMS))) {
            return Double.NEGATIVE_INFINITY;
        }
        double least = Double.POSITIVE_INFINITY;
        for (int beam = nearest - SPREAD_BEAMS; beam <= nearest + SPREAD_BEAMS; beam++) {
            int millimetres = scan.millimetres().get(Math.floorMod(beam, beams));
            least = millimetres > 0 ? Math.min(least, millimetres / 1000.0) : least;
        }
        return least - offset.norm();
    }
}
