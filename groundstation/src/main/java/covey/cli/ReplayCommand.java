package covey.cli;

import static covey.input.BadInputException.require;
import static covey.input.Numbers.brief;
import static java.util.Objects.requireNonNullElse;

import covey.analysis.Check;
import covey.fleet.EstimatorKind;
import covey.fleet.Rules;
import covey.geometry.Scalars;
import covey.input.BadInputException;
import covey.input.Spelling;
import covey.message.Location;
import covey.message.Release;
import covey.reference.EstimatedError;
import covey.reference.Reference;
import covey.replay.Replay;
import covey.replay.RobotReplay;
import covey.station.RefusedException;
import covey.trial.TrialLog;
import covey.trial.TrialReader;
import covey.trial.TrialSink;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "replay",
        description =
                "Run the firmware on a robot's log, a ROS 2 bag, or a recording: your own, or one of the UTIAS MR.CLAM data set.")
final class ReplayCommand implements Callable<Integer> {
    @Parameters(
            paramLabel = "PATH",
            description = "The robot log, the recording's folder, or a ROS 2 bag's folder or file.")
    private Path folder = Path.of("");

    @Option(
            names = "--fleet",
            paramLabel = "FILE",
            description = "For a ROS 2 bag: the fleet file of its robots, whose hardware.ros2 names their topics.")
    private @Nullable Path fleetFile;

    @Option(
            names = "--landmarks",
            paramLabel = "ID",
            split = ",",
            description = "The robots that may use landmarks, or 'none'. Default: all.")
    private @Nullable List<String> landmarkUsers;

    @Option(
            names = "--estimator",
            paramLabel = "NAME",
            description =
                    "gossip or fusion: the one that is logged and given as JSON. Default: the fleet file's, or gossip.")
    private @Nullable EstimatorKind wantedEstimator;

    @Option(names = "--loss", paramLabel = "P", description = "The chance that a robot-to-robot message is dropped.")
    private double loss;

    @Option(names = "--seed", paramLabel = "N", description = "For the robots' clocks and the losses. Default: 0.")
    private long seed;

    @Option(names = "--log", paramLabel = "FILE", description = "The trial log. Default: a new file in trials/.")
    private @Nullable Path log;

    @Option(
            names = "--controller",
            paramLabel = "FILE",
            description =
                    "For a robot log: run this Java file, and compare. Default: play back what the controller answered.")
    private @Nullable Path controller;

    @Option(names = "--rule", paramLabel = "FILE", description = "The same as --controller, for a gossip rule.")
    private @Nullable Path rule;

    @Mixin
    private SetOption settings = new SetOption();

    @Mixin
    private Terminal terminal = new Terminal();

    @Override
    public Integer call() {
        require(loss >= 0 && loss <= 1, "--loss is a probability. Give a number from 0 to 1.");
        boolean bag = Replay.isBag(folder);
        require(
                !bag || fleetFile != null,
                folder + " is a ROS 2 bag. Add --fleet FILE, which describes its robots and their room.");
        require(
                bag || fleetFile == null,
                folder
                        + " is not a ROS 2 bag. Name the folder that holds its .db3 or .mcap files, or leave out --fleet.");
        if (!bag && Files.isRegularFile(folder)) {
            return replayRobot();
        }
        require(controller == null, "A controller cannot change how recorded robots drove. Leave out --controller.");
        require(
                rule == null,
                "A recording takes its rule from its fleet file. Write --set rule.source=FILE in place of --rule.");
        Replay replay = fleetFile == null
                ? Replay.of(folder, settings.values())
                : Replay.ofBag(
                        folder,
                        Files.isDirectory(fleetFile) ? fleetFile.resolve("fleet.yaml") : fleetFile,
                        settings.values());
        Rules rules = replay.fleet().rules();
        EstimatorKind estimator = requireNonNullElse(wantedEstimator, rules.estimator());
        Check.wrongEstimator(rules.withEstimator(estimator)).ifPresent(reason -> {
            throw new BadInputException(reason);
        });
        Set<String> users = users(new LinkedHashSet<>(replay.fleet().ids()));
        replay.warnings().forEach(warning -> terminal.err().println("Warning: " + warning));
        TrialLog trial = new TrialLog(
                log == null ? TrialLog.freshPath("replay") : log,
                replay.fleet().withEstimator(estimator),
                "replay of " + replay.name() + ", landmarks for " + users + ", seed " + seed + ", loss " + loss,
                TrialLog.Pace.PATIENT);
        Replay.Result result = trial.during(() -> replay.run(estimator, users, loss, seed, trial));
        ReplaySummary summary =
                new ReplaySummary(result, trial.trouble() == null ? estimate(result, trial.file()) : null);
        terminal.result(
                summary.json().put("log", trial.file().toAbsolutePath().toString()),
                () -> summary.text(estimator, () -> compare(replay, users, estimator, result)) + "trial log: "
                        + trial.file());
        if (trial.trouble() != null) {
            throw new RefusedException(trial.trouble());
        }
        for (Replay.RobotResult robot : result.robots()) {
            if (robot.location() != null && robot.location() != Location.LOCATED) {
                throw new RefusedException(
                        robot.id()
                                + " did not find itself in the map. Check the map and the lidar's place, or give the robot 'start' and 'heading_deg'.");
            }
            if (!(robot.estimate().norm() <= Scalars.LARGEST)) {
                throw new RefusedException(
                        "The replay has diverged: the estimate of " + robot.id() + " is " + robot.estimate() + ".");
            }
        }
        return 0;
    }

    /** What {@code score} makes of the log, where a robot has no truth. */
    private @Nullable EstimatedError estimate(Replay.Result result, Path file) {
        if (result.robots().stream().noneMatch(robot -> Double.isNaN(robot.rmseM()))) {
            return null;
        }
        try (TrialReader trial = new TrialReader(file)) {
            Reference reference = Reference.ifAny(trial, ReferenceCommands.progress(terminal));
            return reference == null ? null : EstimatedError.of(trial, reference);
        }
    }

    /** Dead reckoning, and each estimator that can use the sensors. */
    private Map<String, Replay.Result> compare(
            Replay replay, Set<String> users, EstimatorKind estimator, Replay.Result chosen) {
        Map<String, Replay.Result> results = new LinkedHashMap<>(Map.of("dead reckoning", replay.deadReckoning()));
        for (EstimatorKind kind : EstimatorKind.values()) {
            if (Check.wrongEstimator(replay.fleet().rules().withEstimator(kind)).isEmpty()) {
                results.put(
                        kind.name().toLowerCase(Locale.ROOT),
                        kind == estimator ? chosen : replay.run(kind, users, loss, seed, TrialSink.NONE));
            }
        }
        return results;
    }

    private int replayRobot() {
        require(
                landmarkUsers == null && wantedEstimator == null && loss == 0,
                "A robot log is replayed exactly as it ran. Leave out --landmarks, --estimator and --loss.");
        List<TrialLog> opened = new ArrayList<>();
        RobotReplay result;
        try {
            result = RobotReplay.of(folder, controller, rule, settings.values(), fleet -> {
                if (log != null) {
                    opened.add(new TrialLog(log, fleet, "replay of " + folder.getFileName(), TrialLog.Pace.PATIENT));
                }
                return opened.isEmpty() ? TrialSink.NONE : opened.get(0);
            });
        } finally {
            opened.forEach(TrialLog::close);
        }
        terminal.result(
                result,
                () -> result.steps() + " steps of " + result.robots().get(0).id() + ", over " + brief(result.seconds())
                        + " s, end at " + result.robots().get(0).estimate() + ".\n"
                        + (result.whole() ? "" : "The log is damaged after that.\n")
                        + (result.firstDifferenceSeconds() == null
                                ? "Every output is identical, bit for bit."
                                : "The outputs differ from " + brief(result.firstDifferenceSeconds())
                                        + " s on. The log is from Covey " + result.firmware() + ", and this is "
                                        + Release.VERSION + "."));
        for (TrialLog trial : opened) {
            if (trial.trouble() != null) {
                throw new RefusedException(trial.trouble());
            }
        }
        return result.identical() && result.whole() ? 0 : Covey.FAILED;
    }

    private Set<String> users(Set<String> robots) {
        if (landmarkUsers == null) {
            return robots;
        }
        Set<String> users = landmarkUsers.stream()
                .map(String::strip)
                .filter(id -> !id.equals("none") && !id.isEmpty())
                .collect(Collectors.toCollection(TreeSet::new));
        users.forEach(id -> require(
                robots.contains(id),
                "--landmarks names robot '" + id + "', which " + folder + " does not have. "
                        + Spelling.remedy(id, robots)));
        return users;
    }
}
