package covey.replay;

import static java.util.Objects.requireNonNull;

import covey.bag.Bag;
import covey.compiler.ControllerCompiler;
import covey.firmware.ControlLoop;
import covey.firmware.StopLatch;
import covey.fleet.EstimatorKind;
import covey.fleet.Fleet;
import covey.fleet.RobotConfig;
import covey.fleet.RobotSpec;
import covey.fleet.Task;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import covey.input.Settings;
import covey.input.TextFile;
import covey.input.Value;
import covey.message.Location;
import covey.message.RobotState;
import covey.robot.Robot;
import covey.score.Findings;
import covey.score.RobotSnapshot;
import covey.score.Score;
import covey.simulation.NetworkConditions;
import covey.simulation.VirtualNetwork;
import covey.trial.Entry;
import covey.trial.TrialSink;
import covey.usercode.UserCode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Feeds a recording to unmodified robots that exchange real messages. Truth gives only the score, and MR.CLAM's start poses. */
public final class Replay {
    static final double SCORE_SECONDS = 0.1;
    private static final double LONGEST_SWEEP_SECONDS = 0.5;

    /**
     * The JSON keys of {@code covey replay}.
     *
     * @param rmseM NaN without truth, like a robot's own; the command then leaves the key out
     * @param navigationRmseM the same for navigation, which is the estimate itself under {@code fusion}
     * @param inside95 the share of the time that the truth lay within the stated 95% ellipse
     * @param scanFit the share of the lidars' echoes that lay within 0.1 m of the walls, over the time that the robots were located
     * @param unusable measurements with an unknown target or an impossible value
     * @param suspects what the fleet had set aside at the end; a robot's own list has all that it ever set aside
     */
    public record Result(
            double rmseM,
            @Nullable Double navigationRmseM,
            @Nullable Double lawErrorM,
            @Nullable Double inside95,
            List<RobotResult> robots,
            double seconds,
            long exchanges,
            long unusable,
            List<String> suspects,
            Map<String, String> faults,
            @Nullable Boolean frameChecked,
            @Nullable Double scanFit) {}

    /** The location is given for a robot that matches scans. */
    public record RobotResult(
            String id,
            Vector estimate,
            double rmseM,
            long outliers,
            List<String> suspects,
            @Nullable Location location) {}

    private final Playback playback;
    private final Fleet fleet;

    public Replay(Recording recording) {
        this(recording, description());
    }

    /** The description is a fleet file without robots or landmarks. */
    public Replay(Recording recording, String description) {
        this(MrclamPlayback.of(recording, description));
    }

    private Replay(Playback playback) {
        this.playback = playback;
        fleet = ControllerCompiler.compiled(StartPoses.marked(playback));
    }

    /** As if its fleet file had these settings. */
    public static Replay of(Path folder, Map<String, String> settings) {
        RecordingFolder files = new RecordingFolder(folder);
        return TablePlayback.isIn(files)
                ? new Replay(TablePlayback.of(files, settings))
                : new Replay(
                        Recording.read(folder),
                        settings.isEmpty()
                                ? description()
                                : Settings.applied(Value.parse("MR.CLAM's description", description()), settings)
                                        .text());
    }

    /** Whether the path is a ROS 2 bag, and not a recording's folder that also holds the bag it was made from. */
    public static boolean isBag(Path path) {
        return Bag.isAt(path) && !(Files.isDirectory(path) && TablePlayback.isIn(new RecordingFolder(path)));
    }

    public static Replay ofBag(Path bag, Path fleetFile, Map<String, String> settings) {
        return new Replay(BagPlayback.of(bag, fleetFile, settings));
    }

    public static String description() {
        return TextFile.resource(Replay.class, "mrclam.yaml");
    }

    public Fleet fleet() {
        return fleet;
    }

    public String name() {
        return playback.name();
    }

    /** What was left out of the recording, by file and line. */
    public List<String> warnings() {
        return playback.warnings();
    }

    public Pose truthAt(String robot, double seconds) {
        return requireNonNull(
                playback.robot(robot).truth().at(seconds, Rotation.NONE), "the recording has no truth there");
    }

    /** The same robots with their cameras and lidars covered. */
    public Result deadReckoning() {
        return run(fleet, (robot, sighting) -> false, false, NetworkConditions.CLEAR, 0, TrialSink.NONE);
    }

    public Result run(EstimatorKind estimator, Set<String> landmarkUsers, double loss, long seed, TrialSink journal) {
        return run(
                (estimator == EstimatorKind.GOSSIP ? fleet : fleet.withRule(null)).withEstimator(estimator),
                (robot, sighting) ->
                        landmarkUsers.contains(robot) || !fleet.rules().isLandmark(sighting.target()),
                true,
                new NetworkConditions(loss, 0, NetworkConditions.usualDelaySeconds(fleet.rules())),
                seed,
                journal);
    }

    private Result run(
            Fleet running,
            BiPredicate<String, Sighting> mayUse,
            boolean scans,
            NetworkConditions conditions,
            long seed,
            TrialSink journal) {
        SplittableRandom random = new SplittableRandom(seed);
        List<ReplayedRobot> robots = new ArrayList<>();
        try (VirtualNetwork network = new VirtualNetwork(conditions, random.nextLong());
                UserCode code = new UserCode(false)) {
            for (RobotSpec spec : running.robots()) {
                RobotConfig config = running.configOf(spec).withoutLocating();
                ControlLoop controlLoop = new ControlLoop(
                        config,
                        "replay",
                        random.nextLong(),
                        devicesOf(spec.id()).devices(sighting -> mayUse.test(spec.id(), sighting), scans),
                        new StopLatch());
                controlLoop.run(config, code);
                controlLoop.robot().keepInputs();
                ReplayedRobot robot = new ReplayedRobot(controlLoop, playback.robot(spec.id()));
                network.add(spec.id(), robot, controlLoop.presence().offline());
                robots.add(robot);
            }
            for (int tick = 0; tick * SCORE_SECONDS <= playback.seconds() + 1e-6; tick++) {
                // Just past each robot's own beat, so that its estimate is for this very moment.
                network.runUntil(tick * SCORE_SECONDS + 1e-6, () -> false);
                score(robots, tick * SCORE_SECONDS, journal);
            }
            // A scan at the very end is still heard, for the truth that goes with it.
            if (scans && robots.stream().anyMatch(ReplayedRobot::awaitsTruth)) {
                network.runUntil(playback.seconds() + LONGEST_SWEEP_SECONDS, () -> false);
            }
            robots.forEach(robot -> logInputs(robot.controlLoop.robot(), 0, journal));
        }
        return result(robots, running.rules().estimator());
    }

    private Result result(List<ReplayedRobot> robots, EstimatorKind estimator) {
        double samples = robots.stream()
                .mapToDouble(robot -> robot.squaredMetres.getCount())
                .sum();
        Findings findings = Findings.of(robots.stream().map(robot -> robot.health));
        return new Result(
                rootMean(robots, robot -> robot.squaredMetres),
                samples > 0 ? rootMean(robots, robot -> robot.navigationSquaredMetres) : null,
                estimator == EstimatorKind.GOSSIP ? rootMean(robots, robot -> robot.lawSquaredMetres) : null,
                samples > 0 ? robots.stream().mapToLong(robot -> robot.inside95).sum() / samples : null,
                robots.stream().map(ReplayedRobot::result).toList(),
                playback.seconds(),
                robots.stream()
                        .mapToLong(robot -> robot.controlLoop.robot().exchanges())
                        .sum(),
                playback.unusable(),
                findings.suspects(),
                findings.faults(),
                findings.frameChecked(),
                scanFit(robots));
    }

    private static @Nullable Double scanFit(List<ReplayedRobot> robots) {
        DoubleSummaryStatistics all = new DoubleSummaryStatistics();
        robots.forEach(robot -> all.combine(robot.scanFit));
        return all.getCount() == 0 ? null : all.getAverage();
    }

    private static double rootMean(
            List<ReplayedRobot> robots, Function<ReplayedRobot, DoubleSummaryStatistics> squares) {
        DoubleSummaryStatistics all = new DoubleSummaryStatistics();
        robots.forEach(robot -> all.combine(squares.apply(robot)));
        return Math.sqrt(all.getSum() / all.getCount());
    }

    RecordedDevices devicesOf(String robot) {
        return new RecordedDevices(playback.robot(robot), fleet.rules().sensing());
    }

    private static void score(List<ReplayedRobot> robots, double seconds, TrialSink journal) {
        List<RobotSnapshot> snapshots = new ArrayList<>();
        for (ReplayedRobot robot : robots) {
            RobotSnapshot snapshot = robot.score(seconds);
            logInputs(robot.controlLoop.robot(), Double.POSITIVE_INFINITY, journal);
            if (robot.isLocated()) {
                snapshots.add(snapshot);
                journal.write(new Entry.Sample(seconds, snapshot, null, RobotState.DISARMED, null));
            }
        }
        Long lawMessages = robots.stream()
                .flatMap(robot -> Stream.ofNullable(robot.controlLoop.robot().lawMessages()))
                .reduce(Long::sum)
                .orElse(null);
        journal.write(new Entry.Scored(
                seconds, Score.of(Task.LOCALIZATION, snapshots, null, List.of()).withLawMessages(lawMessages)));
    }

    static void logInputs(Robot robot, double longestOpenSeconds, TrialSink journal) {
        robot.takeInputs(longestOpenSeconds)
                .forEach(piece -> journal.write(new Entry.Sensed(piece.startSeconds(), piece)));
    }
}
