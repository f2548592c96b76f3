package covey.robot;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import covey.device.Readings;
import covey.estimation.Odometry;
import covey.estimation.RecentMap;
import covey.estimation.StampedSighting;
import covey.estimation.lidar.ScanMatch;
import covey.estimation.navigation.Navigation;
import covey.estimation.navigation.Supervisor;
import covey.fleet.RobotConfig;
import covey.fleet.Sensing;
import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Scalars;
import covey.geometry.Vector;
import covey.message.Estimate;
import covey.message.Inputs;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Keeps a robot's odometry and sightings, thinned and in pieces, until they are taken. It has no say in what the robot does. */
final class InputRecorder {
    private static final double ROW_SECONDS = 0.19;

    /** Closer sightings of one target have much the same error, and add little. */
    private static final double SIGHTING_SECONDS = 0.24;

    /** Scan matches share the walls' error, so few are kept, and each is stated as this many times that error. */
    private static final double MATCH_SECONDS = 0.9;

    private static final double MATCH_WALL_STDS = 2;
    private static final double PIECE_SECONDS = 20;

    /** Keeps a piece well within the size of a message. */
    private static final int MOST_SIGHTINGS = 2500;

    private static final int DECIMALS = 4;

    private final RobotConfig config;
    private final String boot;
    private final Odometry reckoning;
    private final Navigation navigation;
    private final Supervisor supervisor;
    private final List<Inputs> finished = new ArrayList<>();
    private final Map<String, Double> sightedSeconds = new RecentMap<>();
    private final List<Vector> odometry = new ArrayList<>();
    private final List<String> targets = new ArrayList<>();
    private final List<Vector> sightings = new ArrayList<>();
    private final List<Vector> headings = new ArrayList<>();
    private final List<Vector> fixes = new ArrayList<>();
    private final List<Inputs.PoseAt> matches = new ArrayList<>();
    private Inputs.@Nullable PoseAt belief;
    private Inputs.@Nullable PoseAt mark;
    private boolean joined;
    private long breaks;
    private long seq;
    private double lastSeconds;
    private Pose lastPose;

    InputRecorder(RobotConfig config, String boot, Odometry reckoning, Navigation navigation, Supervisor supervisor) {
        this.config = config;
        this.boot = boot;
        this.reckoning = reckoning;
        this.navigation = navigation;
        this.supervisor = supervisor;
        lastPose = reckoning.latest();
    }

    void record(double nowSeconds, Readings readings, List<StampedSighting> frame) {
        if (supervisor.breaks() != breaks) {
            breaks = supervisor.breaks();
            // A robot in someone's hands breaks at every step, and has nothing to keep.
            if (joined || openSeconds() > 1) {
                finish();
            }
            clear();
            joined = false;
        }
        Inputs.PoseAt vouched = supervisor.takeMark(nowSeconds);
        mark = vouched == null ? mark : vouched;
        if (readings.motion() != null) {
            lastSeconds = nowSeconds;
            lastPose = reckoning.latest();
            if (isDue(odometry, nowSeconds)) {
                addOdometry();
            }
        }
        frame.forEach(this::see);
        if (readings.heading() != null
                && config.rules().sensing().heading().source() == Sensing.HeadingSource.COMPASS
                && isDue(headings, nowSeconds)) {
            headings.add(Vector.of(nowSeconds, readings.heading().radians()).rounded(DECIMALS));
        }
        if (readings.fix() != null && isDue(fixes, nowSeconds)) {
            fixes.add(Vector.of(nowSeconds, readings.fix().x(), readings.fix().y())
                    .rounded(DECIMALS));
        }
        ScanMatch match = navigation.latestMatch();
        if (match != null
                && (matches.isEmpty()
                        || nowSeconds > matches.get(matches.size() - 1).timeSeconds() + MATCH_SECONDS)) {
            double stdMetres = MATCH_WALL_STDS * match.wallStdMetres();
            matches.add(new Inputs.PoseAt(
                    Scalars.rounded(nowSeconds, DECIMALS),
                    match.pose().position().rounded(DECIMALS),
                    Scalars.rounded(match.pose().heading().radians(), DECIMALS),
                    stdMetres,
                    stdMetres / 2));
        }
        if (openSeconds() > PIECE_SECONDS
                || Math.max(sightings.size(), Math.max(headings.size(), fixes.size())) > MOST_SIGHTINGS) {
            finish();
        }
    }

    private static boolean isDue(List<Vector> rows, double nowSeconds) {
        return rows.isEmpty() || nowSeconds > rows.get(rows.size() - 1).x() + ROW_SECONDS;
    }

    private void addOdometry() {
        if (odometry.isEmpty() && supervisor.isLocated()) {
            Estimate estimate = navigation.estimate();
            belief = new Inputs.PoseAt(
                    lastSeconds,
                    estimate.position(),
                    estimate.headingRadians(),
                    estimate.stdMetres(),
                    requireNonNullElse(estimate.headingStdRadians(), 0.0));
        }
        odometry.add(Vector.of(
                        lastSeconds,
                        lastPose.position().x(),
                        lastPose.position().y(),
                        lastPose.heading().radians())
                .rounded(DECIMALS));
    }

    private void see(StampedSighting seen) {
        String target = seen.target();
        if (seen.takenSeconds() > sightedSeconds.getOrDefault(target, Double.NEGATIVE_INFINITY) + SIGHTING_SECONDS) {
            sightedSeconds.put(target, seen.takenSeconds());
            if (!targets.contains(target)) {
                targets.add(target);
            }
            Pose pose = seen.reckoned();
            sightings.add(Vector.of(
                            seen.takenSeconds(),
                            pose.position().x(),
                            pose.position().y(),
                            pose.heading().radians(),
                            targets.indexOf(target),
                            seen.sighting().hasBearing()
                                    ? Rotation.toward(seen.sighting().direction())
                                            .radians()
                                    : Inputs.NO_BEARING,
                            requireNonNullElse(seen.sighting().rangeMetres(), -1.0))
                    .rounded(DECIMALS));
        }
    }

    private double openSeconds() {
        return odometry.isEmpty() ? 0 : lastSeconds - odometry.get(0).x();
    }

    /** The next piece begins with this one's last row. */
    private void finish() {
        if (openSeconds() > 0.001) {
            if (lastSeconds > odometry.get(odometry.size() - 1).x() + 0.001) {
                addOdometry();
            }
            finished.add(new Inputs(
                    config.id(),
                    boot,
                    ++seq,
                    joined,
                    belief,
                    mark,
                    requireNonNull(matrixOf(odometry)),
                    List.copyOf(targets),
                    matrixOf(sightings),
                    matrixOf(headings),
                    matrixOf(fixes),
                    matches.isEmpty() ? null : List.copyOf(matches)));
            joined = true;
        } else if (odometry.isEmpty()) {
            joined = false;
        }
        clear();
        addOdometry();
    }

    private void clear() {
        List.of(odometry, targets, sightings, headings, fixes, matches).forEach(List::clear);
        belief = null;
        mark = null;
    }

    private static @Nullable Matrix matrixOf(List<Vector> rows) {
        return rows.isEmpty() ? null : Matrix.ofRows(rows.toArray(Vector[]::new));
    }

    List<Inputs> take(double longestOpenSeconds) {
        if (openSeconds() > Math.max(0.001, longestOpenSeconds)) {
            finish();
        }
        List<Inputs> pieces = List.copyOf(finished);
        finished.clear();
        return pieces;
    }
}
