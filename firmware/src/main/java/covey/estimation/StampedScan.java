package covey.estimation;

import static java.util.Objects.requireNonNull;

import covey.device.LaserScan;
import covey.fleet.Rules;
import covey.fleet.Sensing;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** A lidar's scan, laid out in the dead-reckoned frame, where it stays true however wrong the estimate is. */
public final class StampedScan {
    /** A point is seen past if this many beams on each side of it all went farther, since any one may have been lost. */
    private static final int SPREAD_BEAMS = 2;
    /** So many beams in a row are not all lost by chance. */
    public static final int OPEN_BEAMS = 2 * SPREAD_BEAMS + 1;

    /** A denser scan says no more about what is free. */
    private static final int MOST_STEPS = 1440;

    /** Where one beam ended, how long it was, and its number. */
    public record Echo(Vector place, double metres, int beam) {}

    private final LaserScan scan;
    private final Pose reckoned;
    private final Pose lidar;
    private final double takenSeconds;
    private final BitSet hidden = new BitSet();
    /** The range at each step of bearing from the first beam's, as if all beams had gone out with the middle one. It is infinite where nothing came back, and NaN where no beam went. */
    private final double[] ranges;

    private final List<Echo> echoes = new ArrayList<>();

    /** Each beam is placed by where the robot was as it went out. What is within the robot's own radius is part of the robot. */
    public StampedScan(LaserScan scan, Odometry odometry, Rules rules, double nowSeconds) {
        this.scan = scan;
        takenSeconds = nowSeconds - scan.ageSeconds();
        reckoned = odometry.at(takenSeconds);
        lidar = reckoned.then(new Pose(scan.origin(), Rotation.ofRadians(scan.firstRadians())));
        Sensing.Scan spec = requireNonNull(rules.sensing().scan());
        ranges = new double[(int) Math.max(1, Math.min(MOST_STEPS, Math.round(2 * Math.PI / stepRadians())))];
        Arrays.fill(ranges, Double.NaN);
        for (int beam = 0; beam < beams(); beam++) {
            double metres = scan.millimetres().get(beam) / 1000.0;
            double radians = scan.firstRadians() + beam * scan.stepRadians();
            Vector way = Rotation.ofRadians(radians).direction();
            Vector own = scan.origin().plusScaled(metres, way);
            if (spec.isBlindAt(radians)
                    || (metres > 0 && own.norm() <= rules.chassis().diameterMetres() / 2)) {
                hidden.set(beam);
                continue;
            }
            Pose then = odometry.at(takenSeconds + (beam - beams() / 2.0) * scan.beamSeconds());
            if (metres > 0) {
                echoes.add(new Echo(then.toOuter(own), metres, beam));
            }
            Vector offset = metres > 0
                    ? lidar.toOwn(then.toOuter(own))
                    : then.heading().minus(lidar.heading()).rotate(way);
            double step = stepOf(offset);
            // In a turn the beams spread, so each covers the steps on both sides of it.
            note((int) Math.floor(step + 0.25), metres > 0 ? offset.norm() : Double.POSITIVE_INFINITY);
            note((int) Math.ceil(step - 0.25), metres > 0 ? offset.norm() : Double.POSITIVE_INFINITY);
        }
    }

    private double stepOf(Vector offset) {
        return Rotation.toward(offset).radians() / (2 * Math.PI) * ranges.length;
    }

    private void note(int step, double metres) {
        int at = Math.floorMod(step, ranges.length);
        ranges[at] = ranges[at] < metres ? ranges[at] : metres;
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
        return beams() > 2 * Math.PI / stepRadians() - SPREAD_BEAMS;
    }

    public int beams() {
        return scan.millimetres().size();
    }

    /** Whether the lidar could look along this beam, which may be numbered beyond either end. */
    public boolean looksAlong(int beam) {
        return (isWholeTurn() || (beam >= 0 && beam < beams())) && !hidden.get(Math.floorMod(beam, beams()));
    }

    /** A unit vector for each few beams in a row of which none came back. */
    public List<Vector> openWays() {
        List<Vector> ways = new ArrayList<>();
        for (int step = 0, silent = 0; step < ranges.length; step++) {
            silent = Double.isInfinite(ranges[step]) ? silent + 1 : 0;
            if (silent == OPEN_BEAMS) {
                ways.add(lidar.turned(2 * Math.PI * (step - SPREAD_BEAMS) / ranges.length)
                        .heading()
                        .direction());
                silent = 0;
            }
        }
        return ways;
    }

    /** How far past a point the beams went. Negative if something hid it, and infinitely so if the lidar did not look there. */
    public double metresPast(Vector point) {
        Vector offset = lidar.toOwn(point);
        int nearest = (int) Math.round(stepOf(offset));
        double least = Double.POSITIVE_INFINITY;
        for (int step = nearest - SPREAD_BEAMS; step <= nearest + SPREAD_BEAMS; step++) {
            least = Math.min(least, ranges[Math.floorMod(step, ranges.length)]);
        }
        return Double.isNaN(least) || offset.norm() < scan.leastMetres()
                ? Double.NEGATIVE_INFINITY
                : least - offset.norm();
    }
}
