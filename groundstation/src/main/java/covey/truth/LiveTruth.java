package covey.truth;

import covey.fleet.Fleet;
import covey.fleet.HardwareConfig;
import covey.fleet.Task;
import covey.geometry.Pose;
import covey.geometry.Quaternions;
import covey.geometry.Rotation;
import covey.input.BadInputException;
import covey.input.Spelling;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Where motion capture sees each robot now. Its floor is taken as the fleet's frame. */
public final class LiveTruth implements AutoCloseable {
    /** A pose older than this is a gap. A robot covers some millimetres in the time between two frames. */
    private static final long FRESH_NANOS = 100_000_000;

    private static final long SURVEY_NANOS = 500_000_000;
    private static final long MISSED_NANOS = 2_000_000_000;
    private static final int MOST_SURVEYED = 200;

    private final BodyFeed feed;
    private final Map<String, String> names;
    private final int usualUpAxis;
    private final boolean findsAxes;
    private final Map<String, List<Capture.Row>> surveyed = new HashMap<>();
    private final Map<String, Long> seenNanos = new TreeMap<>();
    private FloorAxes axes;
    private long surveyedNanos = System.nanoTime() - SURVEY_NANOS;
    private List<String> others = List.of();

    LiveTruth(BodyFeed feed, Map<String, String> names, int usualUpAxis, @Nullable FloorAxes axes) {
        this.feed = feed;
        this.names = names;
        this.usualUpAxis = usualUpAxis;
        findsAxes = axes == null;
        this.axes = axes == null ? FloorAxes.withUp(usualUpAxis) : axes;
    }

    /** The names say which robot a body is. */
    public static LiveTruth open(String source, Map<String, String> names, @Nullable String axes, Fleet fleet) {
        names.values().stream()
                .filter(robot -> fleet.robot(robot).isEmpty())
                .findFirst()
                .ifPresent(robot -> {
                    throw new BadInputException(
                            "The fleet has no robot '" + robot + "'. " + Spelling.remedy(robot, fleet.ids()));
                });
        if (fleet.rules().dimension() != 2 || fleet.rules().task() == Task.CONSENSUS) {
            throw new BadInputException("--truth is for robots on a floor. Leave it out for this fleet.");
        }
        FloorAxes given = axes == null ? null : FloorAxes.parse(axes);
        Matcher natNet =
                Pattern.compile("natnet://([\\w.-]+)(?::(\\d{1,5}))?/?").matcher(source);
        if (natNet.matches()) {
            try {
                int port = natNet.group(2) == null ? NatNetClient.COMMAND_PORT : Integer.parseInt(natNet.group(2));
                return new LiveTruth(
                        new NatNetClient(new InetSocketAddress(InetAddress.getByName(natNet.group(1)), port)),
                        names,
                        1,
                        given);
            } catch (IOException | UncheckedIOException | IllegalArgumentException e) {
                throw new BadInputException(
                        source + " cannot be reached: " + e.getMessage() + ". Give the address of Motive's computer.");
            }
        }
        if (!source.matches("ros2:/[\\w/]*\\{id}[\\w/]*")) {
            throw new BadInputException(
                    "--truth takes natnet://HOST, or a ROS 2 topic for each body, like ros2:/mocap/{id}/pose.");
        }
        return new LiveTruth(new RosPoses(source.substring("ros2:".length()), domain(fleet)), names, 2, given);
    }

    private static int domain(Fleet fleet) {
        String set = Objects.requireNonNullElse(System.getenv("ROS_DOMAIN_ID"), "");
        return set.matches("\\d{1,3}")
                ? Integer.parseInt(set)
                : fleet.robots().get(0).hardware().base() instanceof HardwareConfig.Ros2 base ? base.domain() : 0;
    }

    /** A robot whose body is hidden is left out. */
    public synchronized Map<String, Pose> poses(Collection<String> robots) {
        long nowNanos = System.nanoTime();
        Map<String, String> bodyOf = new LinkedHashMap<>();
        robots.forEach(robot -> bodyOf.put(robot, robot));
        names.forEach((body, robot) -> bodyOf.replace(robot, body));
        Map<String, BodyFeed.Tracked> bodies = new TreeMap<>(feed.bodies(bodyOf.values()));
        bodies.values().removeIf(body -> nowNanos - body.heardNanos() > FRESH_NANOS);
        Map<String, BodyFeed.Tracked> matched = new LinkedHashMap<>();
        seenNanos.keySet().retainAll(bodyOf.keySet());
        bodyOf.forEach((robot, wanted) -> {
            seenNanos.putIfAbsent(robot, nowNanos);
            bodies.keySet().stream()
                    .filter(body -> body.equalsIgnoreCase(wanted)
                            && names.getOrDefault(body, robot).equals(robot))
                    .min(Comparator.comparing(body -> !body.equals(wanted)))
                    .ifPresent(body -> {
                        matched.put(robot, Objects.requireNonNull(bodies.remove(body)));
                        seenNanos.put(robot, nowNanos);
                    });
        });
        others = List.copyOf(bodies.keySet());
        if (findsAxes && !matched.isEmpty() && nowNanos - surveyedNanos >= SURVEY_NANOS) {
            surveyedNanos = nowNanos;
            survey(matched);
        }
        Map<String, Pose> poses = new LinkedHashMap<>();
        matched.forEach((robot, body) -> poses.put(
                robot,
                new Pose(
                        axes.onFloor(body.position()).resized(2),
                        Rotation.toward(axes.onFloor(Quaternions.rotate(body.orientation(), axes.x()))))));
        return poses;
    }

    /** Once the bodies have shown that another axis is up, it stays so. */
    private void survey(Map<String, BodyFeed.Tracked> matched) {
        matched.forEach((robot, body) -> {
            List<Capture.Row> rows = surveyed.computeIfAbsent(robot, unused -> new ArrayList<>());
            if (rows.size() < MOST_SURVEYED
                    && (rows.isEmpty()
                            || body.position()
                                            .distanceTo(Objects.requireNonNull(
                                                    rows.get(rows.size() - 1).position()))
                                    > 0.02)) {
                rows.add(new Capture.Row(0, body.position(), null));
            }
        });
        if (axes.equals(FloorAxes.withUp(usualUpAxis))) {
            // Robots that stand in a row lie flat across two axes, so only y and z are ever taken as up.
            int up = FloorAxes.upAxis(usualUpAxis, true, surveyed.values());
            axes = FloorAxes.withUp(up == 0 ? usualUpAxis : up);
        }
    }

    public synchronized List<String> alarms() {
        List<String> alarms = new ArrayList<>(feed.alarms());
        List<String> missed = seenNanos.entrySet().stream()
                .filter(seen -> System.nanoTime() - seen.getValue() > MISSED_NANOS)
                .map(Map.Entry::getKey)
                .limit(12)
                .toList();
        if (alarms.isEmpty() && !missed.isEmpty()) {
            alarms.add("Motion capture does not see " + String.join(", ", missed) + "."
                    + (others.isEmpty()
                            ? ""
                            : " It sees " + others.stream().limit(12).collect(Collectors.joining(", "))
                                    + ": pair them with --name '" + others.get(0) + "=" + missed.get(0) + "'."));
        }
        return alarms;
    }

    @Override
    public void close() {
        feed.close();
    }
}
