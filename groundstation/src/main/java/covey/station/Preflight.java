package covey.station;

import static java.util.Objects.requireNonNullElse;

import covey.analysis.Check;
import covey.analysis.Verdict;
import covey.fleet.Fleet;
import covey.fleet.HardwareConfig;
import covey.fleet.RobotSpec;
import covey.fleet.Rules;
import covey.fleet.file.RobotsCopy;
import covey.input.Numbers;
import covey.message.Location;
import covey.message.Release;
import covey.message.Telemetry;
import covey.score.Findings;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What must be right before a start. A failure blocks it; a warning does not. */
public final class Preflight {
    private static final double LOW_VOLTS_MARGIN = 0.4;
    private static final double POOR_LOSS = 0.35;
    /** Of exchanges, which take two messages: just past the half of all messages that gains are chosen to survive. */
    private static final double BAD_LOSS = 0.85;

    private static final double SLOW_FRAME_SHARE = 0.75;

    /** A robot is sure to look for a frame only this often. */
    private static final double MOST_COUNTED_HZ = 20;

    private static final int MOST_NAMED = 8;

    public enum Level {
        PASS,
        WARNING,
        FAILURE
    }

    /** A pending item has found nothing wrong only because nothing is known of it yet. */
    public record Item(
            String name,
            Level level,
            String detail,
            @Nullable Boolean pending) {
        public Item(String name, Level level, String detail) {
            this(name, level, detail, null);
        }
    }

    private final Rules rules;
    private final Verdict verdict;
    private final String fleetDigest;
    private final boolean restsOnOneSource;

    private final Set<String> uncalibrated;

    public Preflight(Fleet fleet) {
        rules = fleet.rules();
        restsOnOneSource = fleet.restsOnOneSource();

        fleetDigest = RobotsCopy.of(fleet).digest();
        // A ROS camera brings its own calibration, or reports that it has none.
        uncalibrated = fleet.robots().stream()
                .filter(robot -> robot.hardware().sight() instanceof HardwareConfig.Camera camera
                        && !camera.isCalibrated()
                        && !(robot.hardware().base() instanceof HardwareConfig.Ros2 base && base.cameraTopic() != null))
                .map(RobotSpec::id)
                .collect(Collectors.toSet());
        verdict = Plan.check(fleet).verdict(Check.DEFAULT_EPSILON);
    }

    /** The refused edit says why the station still goes by an earlier version of the fleet's files. */
    public List<Item> of(Status status, boolean connected, @Nullable String refusedEdit) {
        List<Status.RobotStatus> present =
                status.robots().stream().filter(Status.RobotStatus::present).toList();
        return checks(status, present, connected, refusedEdit).stream()
                .map(item -> {
                    String unknown = item.level == Level.PASS ? whyUnknown(item.name, status, present) : null;
                    return unknown == null ? item : new Item(item.name, item.level, unknown, true);
                })
                .toList();
    }

    private @Nullable String whyUnknown(String item, Status status, List<Status.RobotStatus> present) {
        if (present.isEmpty() && !List.of("Broker", "Check").contains(item)) {
            return "not known until a robot is present";
        }
        return switch (item) {
            case "Batteries" ->
                present.stream().allMatch(robot -> robot.batteryVolts() == null) ? "no voltage is reported" : null;
            case "Readings" ->
                present.stream()
                                .allMatch(robot ->
                                        robot.health() == null || robot.health().framesPerSecond() == null)
                        ? "no frame rate is reported"
                        : null;
            case "Located" ->
                present.stream().anyMatch(robot -> robot.location() == Location.LOCATING)
                        ? "not yet: the robots turn on the spot to locate when you start the fleet"
                        : null;
            case "Sources" ->
                rules.hasWheels() && status.frameChecked() == null ? "not known until the robots have located" : null;
            case "Self-test" ->
                present.stream().noneMatch(Preflight::isTested) ? "not run: no real robot is present" : null;
            case "Links" ->
                present.stream().allMatch(robot -> robot.loss() == null)
                        ? "not known until robots have exchanged"
                        : null;
            default -> null;
        };
    }

    private List<Item> checks(
            Status status, List<Status.RobotStatus> present, boolean connected, @Nullable String refusedEdit) {
        String absent = named(status.robots(), robot -> !robot.present());
        double minVolts = rules.safety().minVolts();
        double leaseSeconds = rules.safety().leaseSeconds();
        return List.of(
                new Item(
                        "Broker",
                        connected ? Level.PASS : Level.FAILURE,
                        connected ? "connected" : "the station has no connection to the broker"),
                worst(
                        "Presence",
                        "all " + present.size() + " are present",
                        present.isEmpty()
                                ? "no robot is present. A robot takes a while to start. If none ever appears, the Wi-Fi may keep its clients apart, as campus networks do: use a router of your own"
                                : "",
                        "",
                        absent.isEmpty()
                                ? ""
                                : absent + ". They can join later, and one that joins a running fleet drives at once",
                        "absent: "),
                worst(
                        "Versions",
                        "all run " + Release.VERSION,
                        named(
                                present,
                                robot -> robot.firmware() != null
                                        && !robot.firmware().equals(Release.VERSION)),
                        "run 'covey update', since another release runs on ",
                        "",
                        ""),
                refusedEdit != null
                        ? new Item("Fleet file", Level.FAILURE, refusedEdit)
                        : worst(
                                "Fleet file",
                                "every robot has the same file as the station",
                                named(
                                        present,
                                        robot -> robot.fleetDigest() != null
                                                && !robot.fleetDigest().equals(fleetDigest)),
                                "run 'covey update', because the station's fleet file differs from the copy on ",
                                "",
                                ""),
                worst(
                        "Code",
                        "every robot can run its laws",
                        present.stream()
                                .filter(robot -> robot.codeFault() != null)
                                .limit(MOST_NAMED)
                                .map(robot -> robot.id() + ": " + robot.codeFault())
                                .collect(Collectors.joining("; ")),
                        "",
                        "",
                        ""),
                worst(
                        "Identities",
                        "no two boards share an id",
                        named(present, Status.RobotStatus::duplicate),
                        "two boards call themselves ",
                        "",
                        ""),
                worst(
                        "Batteries",
                        "none is low",
                        named(present, robot -> volts(robot) < minVolts),
                        "too low on ",
                        named(present, robot -> volts(robot) < minVolts + LOW_VOLTS_MARGIN),
                        "getting low on "),
                worst(
                        "Sensors",
                        "all are reporting",
                        faults(present, Telemetry.Health::sensorFault),
                        "",
                        named(
                                present,
                                robot -> "simulated".equals(robot.devices())
                                        && present.stream().anyMatch(other -> !"simulated".equals(other.devices()))),
                        "simulated on "),
                frames(present),
                worst(
                        "Located",
                        "all know where they are",
                        "",
                        "",
                        present.stream()
                                .filter(robot -> robot.locationNote() != null)
                                .limit(MOST_NAMED)
                                .map(robot -> robot.id() + " " + robot.locationNote())
                                .collect(Collectors.joining("; ")),
                        ""),
                sources(present, status.frameChecked()),
                selfTest(present),
                worst(
                        "Links",
                        "round trips and losses are good",
                        named(present, robot -> isWorseThan(robot, BAD_LOSS, leaseSeconds / 2)),
                        "too slow or lossy for ",
                        named(present, robot -> isWorseThan(robot, POOR_LOSS, leaseSeconds / 5)),
                        "poor, perhaps because Wi-Fi power saving is on, for "),
                new Item(
                        "Check",
                        verdict.converges() ? Level.PASS : Level.FAILURE,
                        verdict.converges() ? "the fleet converges" : String.join(" ", verdict.errors())));
    }

    private Item sources(List<Status.RobotStatus> present, @Nullable Boolean frameChecked) {

        boolean unchecked = frameChecked == null ? restsOnOneSource : !frameChecked;
        return worst(
                "Sources",
                "no mark, landmark or sensor has been set aside",
                "",
                "",
                Stream.concat(
                                Stream.ofNullable(
                                        unchecked
                                                ? Findings.UNCHECKED_FRAME + ": add a mark or a landmark with its 'at'"
                                                : null),
                                Findings.of(present.stream().map(Status.RobotStatus::health))
                                        .faults()
                                        .values()
                                        .stream())
                        .limit(MOST_NAMED)
                        .collect(Collectors.joining("; ")),
                "");
    }

    private static Item selfTest(List<Status.RobotStatus> present) {
        boolean anyTested = present.stream().anyMatch(Preflight::isTested);
        String unfinished = named(present, robot -> robot.selfTestUnfinished() != null);
        return worst(
                "Self-test",
                "passed",
                faults(
                        present,
                        health -> health.selfTest() == null || health.selfTest().isEmpty()
                                ? null
                                : String.join(", ", health.selfTest())),
                "",
                unfinished.isEmpty()
                        ? named(present, robot -> (anyTested || "real".equals(robot.devices())) && !isTested(robot))
                        : unfinished,
                unfinished.isEmpty() ? "not run since boot on " : "the last one has not finished on ");
    }

    private Item frames(List<Status.RobotStatus> present) {
        double wantedHz = Math.min(MOST_COUNTED_HZ, rules.sensing().sight().rateHz());
        DoubleSummaryStatistics rates = present.stream()
                .flatMap(robot -> Stream.ofNullable(robot.health()))
                .flatMap(health -> Stream.ofNullable(health.framesPerSecond()))
                .mapToDouble(rate -> rate)
                .summaryStatistics();
        String slow = faults(
                present,
                health -> health.framesPerSecond() != null && health.framesPerSecond() < SLOW_FRAME_SHARE * wantedHz
                        ? "only " + Numbers.brief(health.framesPerSecond()) + " frames a second, of "
                                + Numbers.brief(wantedHz) + ": lower camera_size or sensing.rate_hz"
                        : null);
        String guessed = named(present, robot -> "real".equals(robot.devices()) && uncalibrated.contains(robot.id()));
        String warned = Stream.of(
                        slow,
                        guessed.isEmpty()
                                ? ""
                                : "the camera is not calibrated, so ranges may be some percent out: run 'covey calibrate' for "
                                        + guessed,
                        faults(present, Telemetry.Health::sensorWarning))
                .filter(text -> !text.isEmpty())
                .collect(Collectors.joining("; "));
        return worst(
                "Readings",
                "at least " + Numbers.brief(rates.getMin()) + " frames a second on each",
                "",
                "",
                warned,
                "");
    }

    /** Throws if anything fails. */
    public static void require(List<Item> items) {
        String failures = items.stream()
                .filter(item -> item.level == Level.FAILURE)
                .map(item -> item.name + ": " + item.detail)
                .collect(Collectors.joining("; "));
        if (!failures.isEmpty()) {
            throw new RefusedException("Preflight fails. " + failures + ". Fix that, or start with --force.");
        }
    }

    private static Item worst(String name, String well, String failing, String failure, String warned, String warning) {
        if (!failing.isEmpty()) {
            return new Item(name, Level.FAILURE, failure + failing);
        }
        return warned.isEmpty() ? new Item(name, Level.PASS, well) : new Item(name, Level.WARNING, warning + warned);
    }

    private static String named(List<Status.RobotStatus> robots, Predicate<Status.RobotStatus> which) {
        List<String> ids =
                robots.stream().filter(which).map(Status.RobotStatus::id).toList();
        return ids.stream().limit(MOST_NAMED).collect(Collectors.joining(", "))
                + (ids.size() > MOST_NAMED ? " and " + (ids.size() - MOST_NAMED) + " more" : "");
    }

    private static boolean isTested(Status.RobotStatus robot) {
        return robot.health() != null && robot.health().selfTest() != null;
    }

    private static String faults(List<Status.RobotStatus> robots, Function<Telemetry.Health, @Nullable String> kind) {
        return robots.stream()
                .flatMap(robot -> Stream.ofNullable(robot.health())
                        .flatMap(health -> Stream.ofNullable(kind.apply(health)))
                        .map(fault -> robot.id() + ": " + fault))
                .limit(MOST_NAMED)
                .collect(Collectors.joining("; "));
    }

    private static double volts(Status.RobotStatus robot) {
        return robot.batteryVolts() == null ? Double.POSITIVE_INFINITY : robot.batteryVolts();
    }

    private static boolean isWorseThan(Status.RobotStatus robot, double loss, double roundTripSeconds) {
        return requireNonNullElse(robot.loss(), 0.0) > loss
                || requireNonNullElse(robot.roundTripSeconds(), 0.0) > roundTripSeconds;
    }
}
