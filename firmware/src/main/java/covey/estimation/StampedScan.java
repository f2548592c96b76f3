package covey.estimation;

import static java.util.Objects.requireNonNull;

import covey.device.LaserScan;
import covey.fleet.Rules;
import covey.fleet.Sensing;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import java.util.ArrayList;
import java.util.List;

/** A lidar's scan, laid out in the dead-reckoned frame, where it stays true however wrong the estimate is. */
public final class StampedScan {
    /** A point is seen past if this many beams on each side of it all went farther, since any one may have been lost. */
    private static final int SPREAD_BEAMS = 2;
    /** So many beams in a row are not all lost by chance. */
    public static final int OPEN_BEAMS = 2 * SPREAD_BEAMS + 1;
    /** In place of a range, for a beam that the robot's own body hides. */
    private static final double BLIND = -1;

    /** Where one beam ended, how long it was, and its number. */
    public record Echo(Vector place, double metres, int beam) {}

    private final LaserScan scan;
    private final Pose reckoned;
    private final Pose lidar;
    private final double takenSeconds;
    /** 0 where nothing came back. */
    private final double[] ranges;

    private final List<Echo> echoes = new ArrayList<>();

    /** Each beam is placed by where the robot was as it went out. What is within the robot's own radius is part of the robot. */
    public StampedScan(LaserScan scan, Odometry odometry, Rules rules, double nowSeconds) {
        this.scan = scan;
        takenSeconds = nowSeconds - scan.ageSeconds();
        reckoned = odometry.at(takenSeconds);
        lidar = reckoned.then(new Pose(scan.origin(), Rotation.ofRadians(scan.firstRadians())));
        Sensing.Scan spec = requireNonNull(rules.sensing().scan());
        ranges = new double[scan.millimetres().size()];
        for (int beam = 0; beam < ranges.length; beam++) {
            double metres = scan.millimetres().get(beam) / 1000.0;
            double radians = scan.firstRadians() + beam * scan.stepRadians();
            Vector own =
                    scan.origin().plusScaled(metres, Rotation.ofRadians(radians).direction());
            ranges[beam] = spec.isBlindAt(radians)
                            || (metres > 0 && own.norm() <= rules.chassis().diameterMetres() / 2)
                    ? BLIND
                    : metres;
            if (ranges[beam] > 0) {
                echoes.add(new Echo(
                        odometry.at(takenSeconds + (beam - ranges.length / 2.0) * scan.beamSeconds())
                                .toOuter(own),
                        metres,
                        beam));
            }
        }
    }

    /** Of the middle beam. */
    public double takenSeconds() {
        return takenSeconds;
    }

    /** The robot's pose at that time. */
    public Pose reckoned() {
        return reckoned;
    }

    /** Where the lidar is on the robot. */
    public Vector mount() {
        return scan.origin();
    }

    public double stepRadians() {
        return Math.abs(scan.stepRadians());
    }

    /** In the order of the beams. */
    public List<Echo> echoes() {
        return echoes;
    }

    /** Whether the last beam is beside the first. */
    public boolean isWholeTurn() {
        return ranges.length > 2 * Math.PI / stepRadians() - SPREAD_BEAMS;
    }

    public int beams() {
        return ranges.length;
    }

    /** Whether the lidar could look along this beam, which may be numbered beyond either end. */
    public boolean looksAlong(int beam) {
        return (isWholeTurn() || (beam >= 0 && beam < ranges.length))
                && ranges[Math.floorMod(beam, ranges.length)] != BLIND;
    }

    /** A unit vector for each few beams in a row of which none came back. */
    public List<Vector> openWays() {
        List<Vector> ways = new ArrayList<>();
        for (int beam = 0, silent = 0; beam < ranges.length; beam++) {
            silent = ranges[beam] == 0 ? silent + 1 : 0;
            if (silent == OPEN_BEAMS) {
                ways.add(lidar.turned((beam - SPREAD_BEAMS) * scan.stepRadians())
                        .heading()
                        .direction());
                silent = 0;
            }
        }
        return ways;
    }

    /** How far past a point the beams went. Negative if something hid it, and infinitely so if the lidar cannot look there. */
    public double metresPast(Vector point) {
        Vector offset = lidar.toOwn(point);
        double turn = 2 * Math.PI / stepRadians();
        int nearest = (int) Math.round((Rotation.toward(offset).radians() / scan.stepRadians() + turn) % turn);
        double least = Double.POSITIVE_INFINITY;
        for (int beam = nearest - SPREAD_BEAMS; beam <= nearest + SPREAD_BEAMS; beam++) {
            if (offset.norm() < scan.leastMetres() || !looksAlong(beam)) {
                return Double.NEGATIVE_INFINITY;
            }
            double metres = ranges[Math.floorMod(beam, ranges.length)];
            least = metres > 0 ? Math.min(least, metres) : least;
        }
        return least - offset.norm();
    }
}
