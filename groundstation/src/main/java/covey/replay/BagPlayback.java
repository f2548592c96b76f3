package covey.replay;

import covey.bag.Bag;
import covey.fleet.Fleet;
import covey.fleet.HardwareConfig;
import covey.fleet.RobotSpec;
import covey.fleet.file.FleetFile;
import covey.input.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Makes a playback of a ROS 2 bag, for the robots of a fleet file. */
final class BagPlayback {
    /** Of all robots together. These keep a replay within 256 MB. */
    static final int MOST_MESSAGES = 600_000;

    static final long MOST_BEAMS = 40_000_000;

    private BagPlayback() {}

    /** Counts what has been kept. */
    static final class Budget {
        private final Bag bag;
        private int messages;
        private long beams;

        Budget(Bag bag) {
            this.bag = bag;
        }

        void take(int moreBeams) {
            beams += moreBeams;
            if (++messages > MOST_MESSAGES || beams > MOST_BEAMS) {
                throw bag.wrong("its robots' topics have more than " + MOST_MESSAGES + " messages or " + MOST_BEAMS
                        + " beams. Replay one part of it, or fewer robots.");
            }
        }
    }

    static Playback of(Path path, Path fleetFile, Map<String, String> settings) {
        Fleet fleet = FleetFile.read(fleetFile, settings);
        Bag bag = new Bag(path);
        Budget budget = new Budget(bag);
        Map<String, BagRobot> robots = new LinkedHashMap<>();
        Map<String, List<Bag.Reader>> readers = new HashMap<>();
        Map<String, String> owners = new HashMap<>();
        for (RobotSpec robot : fleet.robots()) {
            if (!fleet.rules().hasWheels() || !(robot.hardware().base() instanceof HardwareConfig.Ros2 base)) {
                throw new BadInputException(
                        fleetFile + ": a bag is of robots on ROS 2. Write 'model: romi' and 'hardware: {base: ros2}'.");
            }
            String other = owners.put(base.topic("odom"), robot.id());
            if (other != null) {
                throw new BadInputException(fleetFile + ": " + other + " and " + robot.id() + " would both read "
                        + base.topic("odom") + ". Give each a namespace of its own.");
            }
            BagRobot recorded = new BagRobot(fleet, robot, base, bag, budget);
            robots.put(robot.id(), recorded);
            recorded.readers()
                    .forEach((topic, reader) -> readers.computeIfAbsent(topic, unused -> new ArrayList<>())
                            .add(reader));
        }
        bag.read((topic, type) -> {
            List<Bag.Reader> all = readers.get(topic);
            return all == null
                    ? null
                    : new Bag.Reader(
                            all.get(0).type(),
                            (message, seconds) ->
                                    all.forEach(reader -> reader.handler().take(message, seconds)));
        });
        List<String> warnings = new ArrayList<>(bag.notes());
        robots.values().forEach(robot -> robot.check(warnings));
        DoubleSummaryStatistics span =
                robots.values().stream().flatMapToDouble(BagRobot::ends).summaryStatistics();
        double seconds = span.getMax() - span.getMin();
        if (!(seconds > 0 && seconds <= Playback.LONGEST_SECONDS)) {
            throw bag.wrong("its odometry spans " + (seconds > 0 ? "more than a day" : "no time")
                    + ". Name the bag of one run.");
        }
        Map<String, RecordedRobot> recorded = new LinkedHashMap<>();
        robots.forEach((id, robot) -> recorded.put(id, robot.since(span.getMin())));
        return new Playback(
                String.valueOf(path.toAbsolutePath().normalize().getFileName()),
                fleet,
                recorded,
                seconds,
                bag.unusable(),
                warnings);
    }
}
