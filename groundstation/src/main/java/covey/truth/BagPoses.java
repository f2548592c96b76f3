package covey.truth;

import covey.bag.Bag;
import covey.geometry.Scalars;
import covey.geometry.Vector;
import covey.ros.RosMessage;
import covey.ros.RosType;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** The pose topics of a ROS 2 bag, each as a body. */
final class BagPoses {
    /** Poses that are closer in time than this add nothing to a track. */
    private static final double LEAST_GAP_SECONDS = 0.019;

    private static final int MOST_POSES = 400_000;

    private final Bag bag;
    private final Map<String, List<Capture.Row>> rows = new TreeMap<>();
    private final Set<String> odometry = new TreeSet<>();
    private int poses;

    private BagPoses(Path path) {
        bag = new Bag(path);
    }

    /** A body that its topic does not name is named as given. */
    static Capture read(Path path, String fileName, List<String> notes) {
        return new BagPoses(path).read(fileName, notes);
    }

    private Capture read(String fileName, List<String> notes) {
        // A robot's own estimate is no truth.
        bag.read((topic, type) -> RosType.POSES.stream()
                .filter(known -> known.name().equals(type) && !topic.endsWith("/covey/pose"))
                .findFirst()
                .map(known ->
                        new Bag.Reader(known, (message, arrivedSeconds) -> take(topic, known, message, arrivedSeconds)))
                .orElse(null));
        if (rows.isEmpty()) {
            throw bag.wrong(
                    "it has no PoseStamped, PoseWithCovarianceStamped or Odometry message. Record the topics of your motion capture.");
        }
        notes.addAll(bag.notes());
        odometry.forEach(topic ->
                notes.add(topic + " is odometry. If it comes from the robot's own wheels, it is not ground truth."));
        Capture capture = new Capture("rosbag2");
        rows.forEach((topic, own) -> {
            String name = RosExport.nameIn(topic, fileName);
            // Where a robot has both, the topic that is not odometry gets its name.
            boolean named = rows.keySet().stream()
                    .noneMatch(other -> !other.equals(topic)
                            && RosExport.nameIn(other, fileName).equals(name)
                            && (odometry.contains(topic) || !odometry.contains(other)));
            capture.bodies.put(named ? name : topic, own);
        });
        return capture;
    }

    private void take(String topic, RosType type, RosMessage message, double arrivedSeconds) {
        List<Capture.Row> own = rows.computeIfAbsent(topic, unused -> new ArrayList<>());
        double seconds = message.stampSeconds() > 0 ? message.stampSeconds() : arrivedSeconds;
        if (type.equals(RosType.ODOMETRY)) {
            odometry.add(topic);
        }
        if (own.isEmpty() || Math.abs(seconds - own.get(own.size() - 1).seconds()) > LEAST_GAP_SECONDS) {
            if (++poses > MOST_POSES) {
                throw bag.wrong("it has more than " + MOST_POSES
                        + " poses, at 50 a second. Cut it down to the trial, with 'ros2 bag convert'.");
            }
            Vector position = message.vector("position", 3);
            Vector orientation = message.vector("orientation", 4);
            own.add(new Capture.Row(
                    seconds,
                    position.norm() < Scalars.LARGEST ? position : null,
                    orientation.norm() < 2 ? Rotations.ofQuaternion(orientation) : null));
        }
    }
}
