package covey.replay;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import covey.bag.Bag;
import covey.device.LaserScan;
import covey.fleet.Fleet;
import covey.fleet.HardwareConfig;
import covey.fleet.RobotSpec;
import covey.fleet.Sensing;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Sighting;
import covey.geometry.Statistics;
import covey.geometry.Vector;
import covey.ros.RosGyro;
import covey.ros.RosMessage;
import covey.ros.RosPictures;
import covey.ros.RosScan;
import covey.ros.RosType;
import covey.ros.StaticTransforms;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Gathers one robot's topics from a bag: those that it would read live. */
final class BagRobot {
    /** No base is this fast, in m/s or rad/s, so such a step is a reset of its odometry. */
    private static final double IMPOSSIBLE_RATE = 20;

    private static final double SLACK_SECONDS = 0.01;

    private record Timed<T>(BagClock.Arrival arrival, T value) {}

    private final RobotSpec robot;
    private final HardwareConfig.Ros2 base;
    private final Sensing sensing;
    private final Bag bag;
    private final BagPlayback.Budget budget;
    private final BagClock clock = new BagClock();
    private final StaticTransforms transforms = new StaticTransforms();
    private final RosGyro gyro;
    private final @Nullable RosPictures pictures;
    /** Rows of time, and all the path and turn up to then. */
    private final List<double[]> totals = new ArrayList<>();

    private final List<Timed<Rotation>> headings = new ArrayList<>();
    private final List<Timed<RecordedRobot.Scan>> scans = new ArrayList<>();
    private final List<Timed<List<Sighting>>> frames = new ArrayList<>();
    private final boolean hasTagsToSee;
    private @Nullable Pose lastPose;
    private String scanFrame = "";
    private double imuSeconds;

    BagRobot(Fleet fleet, RobotSpec robot, HardwareConfig.Ros2 base, Bag bag, BagPlayback.Budget budget) {
        this.robot = robot;
        this.base = base;
        this.bag = bag;
        this.budget = budget;
        sensing = fleet.rulesOf(robot).sensing();
        hasTagsToSee = fleet.tags().size() > 1;
        gyro = new RosGyro(robot.hardware().sign(HardwareConfig.Part.YAW), () -> imuSeconds);
        pictures = base.cameraTopic() != null && robot.hardware().sight() instanceof HardwareConfig.Camera camera
                ? new RosPictures(base.topic(base.cameraTopic()), camera, fleet.rulesOf(robot), fleet.tags())
                : null;
    }

    /** By topic. */
    Map<String, Bag.Reader> readers() {
        Map<String, Bag.Reader> readers = new HashMap<>();
        readers.put(base.topic("odom"), new Bag.Reader(RosType.ODOMETRY, this::takeOdometry));
        if (robot.hardware().heading() != null) {
            readers.put(base.topic("imu"), gathering(RosType.IMU, headings, this::headingOf));
        }
        if (sensing.scan() != null) {
            readers.put(base.topic("scan"), gathering(RosType.SCAN, scans, this::scanOf));
            StaticTransforms.topicsOf(base)
                    .forEach(topic -> readers.put(
                            topic, new Bag.Reader(RosType.TRANSFORMS, (message, seconds) -> transforms.take(message))));
        }
        RosPictures camera = pictures;
        if (camera != null) {
            readers.put(
                    camera.infoTopic,
                    new Bag.Reader(RosType.CAMERA_INFO, (message, seconds) -> camera.takeLens(message)));
            readers.put(camera.imageTopic, gathering(RosType.IMAGE, frames, message -> sightingsIn(camera, message)));
        }
        return readers;
    }

    private <T> Bag.Reader gathering(RosType type, List<Timed<T>> all, Function<RosMessage, T> read) {
        return new Bag.Reader(type, (message, arrivedSeconds) -> {
            BagClock.Arrival arrival = clock.arrivalOf(message.stampSeconds(), arrivedSeconds);
            if (arrival != null) {
                imuSeconds = arrival.seconds();
                budget.take(0);
                all.add(new Timed<>(arrival, read.apply(message)));
            }
        });
    }

    private void takeOdometry(RosMessage message, double arrivedSeconds) {
        Pose pose = message.pose();
        budget.take(0);
        double seconds = clock.advance(message.stampSeconds(), arrivedSeconds);
        double[] before = totals.isEmpty() ? new double[] {seconds, 0, 0} : totals.get(totals.size() - 1);
        Pose from = requireNonNullElse(lastPose, pose);
        double radians = pose.heading().minus(from.heading()).radians();
        Vector path = from.turned(radians / 2).toOwn(pose.position());
        boolean possible =
                Math.max(path.norm(), Math.abs(radians)) < IMPOSSIBLE_RATE * (seconds - before[0] + SLACK_SECONDS);
        totals.add(new double[] {seconds, before[1] + (possible ? path.x() : 0), before[2] + (possible ? radians : 0)});
        lastPose = pose;
    }

    private Rotation headingOf(RosMessage message) {
        gyro.take(message);
        return requireNonNull(gyro.read(imuSeconds));
    }

    private RecordedRobot.Scan scanOf(RosMessage message) {
        LaserScan scan = RosScan.of(message, requireNonNull(sensing.scan()));
        budget.take(scan.millimetres().size());
        scanFrame = message.text("frame");
        return RecordedRobot.Scan.of(0, scan);
    }

    private List<Sighting> sightingsIn(RosPictures camera, RosMessage image) {
        try {
            return camera.read(RosPictures.fileOf(image));
        } catch (IOException | RuntimeException e) {
            bag.leaveOut(camera.imageTopic, "has images that cannot be read: " + e.getMessage());
            return List.of();
        }
    }

    /** Refuses a bag that lacks what the robot cannot do without, and adds a warning for what else is missing. */
    void check(List<String> warnings) {
        if (totals.isEmpty() || (sensing.scan() != null && scans.isEmpty())) {
            throw bag.wrong((totals.isEmpty()
                            ? bag.lack(base.topic("odom"), RosType.ODOMETRY)
                            : bag.lack(base.topic("scan"), RosType.SCAN))
                    + ". Give the namespace or the topics of " + robot.id() + " under hardware.ros2.");
        }
        if (robot.hardware().heading() != null && headings.isEmpty()) {
            throw bag.wrong(bag.lack(base.topic("imu"), RosType.IMU)
                    + ". Name that topic under hardware.ros2.topics, or write 'sensing: {heading: none}'.");
        }
        if (pictures != null && frames.isEmpty() && hasTagsToSee) {
            warnings.add("For " + robot.id() + "'s camera, " + bag.lack(pictures.imageTopic, RosType.IMAGE) + ".");
        }
        String unplaced = scans.isEmpty() || transforms.mountOf(scanFrame) != null
                ? null
                : RosScan.unplacedWarning(base, scanFrame);
        if (unplaced != null) {
            warnings.add("For " + robot.id() + ", " + unplaced + ".");
        }
    }

    /** The times of its first and last odometry. */
    DoubleStream ends() {
        return DoubleStream.of(totals.get(0)[0], totals.get(totals.size() - 1)[0]);
    }

    /** On a clock that reads 0 at this time. */
    RecordedRobot since(double originSeconds) {
        return new RecordedRobot(
                new Series(headings.isEmpty() ? totals : withGyroTurns()).since(originSeconds),
                sightings(originSeconds),
                scans(originSeconds),
                RecordedRobot.Truth.NONE);
    }

    private List<double[]> withGyroTurns() {
        ToDoubleFunction<BagClock.Arrival> time =
                BagClock.timesOf(headings.stream().map(Timed::arrival), age -> age);
        List<double[]> rows = new ArrayList<>();
        double radians = 0;
        for (int index = 0; index < headings.size(); index++) {
            radians += headings.get(index)
                    .value
                    .minus(headings.get(Math.max(0, index - 1)).value)
                    .radians();
            rows.add(new double[] {time.applyAsDouble(headings.get(index).arrival), radians});
        }
        Series turns = Series.sorted(rows);
        return totals.stream()
                .map(row -> new double[] {row[0], row[1], turns.at(row[0]).x()})
                .toList();
    }

    private List<RecordedRobot.Scan> scans(double originSeconds) {
        if (scans.isEmpty()) {
            return List.of();
        }
        double sweepSeconds = Statistics.median(scans.stream().mapToDouble(scan -> scan.value.sweepSeconds()));
        StaticTransforms.Mount mount = transforms.mountOf(scanFrame);
        ToDoubleFunction<BagClock.Arrival> time = BagClock.timesOf(
                scans.stream().map(Timed::arrival), age -> RosScan.middleAgeSeconds(sweepSeconds, age));
        List<RecordedRobot.Scan> placed = new ArrayList<>();
        // Each is let go as it is placed, so that they are not all held twice.
        while (!scans.isEmpty()) {
            Timed<RecordedRobot.Scan> scan = scans.remove(scans.size() - 1);
            placed.add(RecordedRobot.Scan.of(
                    time.applyAsDouble(scan.arrival) - originSeconds,
                    RosScan.mounted(scan.value.readAt(0), base, mount)));
        }
        placed.sort(Comparator.comparingDouble(RecordedRobot.Scan::seconds));
        return placed;
    }

    /** A sighting's own age is the fleet file's delay, which a stamp replaces. */
    private List<RecordedRobot.Arrival> sightings(double originSeconds) {
        if (!(robot.hardware().sight() instanceof HardwareConfig.Camera camera) || frames.isEmpty()) {
            return List.of();
        }
        ToDoubleFunction<BagClock.Arrival> time =
                BagClock.timesOf(frames.stream().map(Timed::arrival), age -> age > 0 ? age : camera.delaySeconds());
        return frames.stream()
                .flatMap(frame -> frame.value.stream()
                        .map(sighting -> new RecordedRobot.Arrival(
                                time.applyAsDouble(frame.arrival) + sighting.ageSeconds() - originSeconds, sighting)))
                .sorted(Comparator.comparingDouble(RecordedRobot.Arrival::seconds))
                .toList();
    }
}
