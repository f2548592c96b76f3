package covey.ros;

import static java.util.Objects.requireNonNullElse;

import covey.device.LaserScan;
import covey.fleet.HardwareConfig;
import covey.fleet.Sensing;
import covey.geometry.Pose;
import covey.geometry.Vector;
import java.nio.FloatBuffer;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads a {@code LaserScan} message. A dense one is thinned by keeping the nearest of each few beams. */
public final class RosScan {
    private static final int MOST_BEAMS = 20_000;
    private static final int MOST_KEPT = 720;
    /** A lidar that covers more than this spins. */
    private static final double SPINNING_RADIANS = 1.9 * Math.PI;

    private RosScan() {}

    /** In the lidar's own frame, and with no age. */
    public static LaserScan of(RosMessage message, Sensing.Scan spec) {
        int beams = message.length("ranges");
        double first = message.number("angle_min");
        double step = message.number("angle_increment");
        double least = message.number("range_min");
        double most = Math.min(spec.rangeMetres(), message.number("range_max"));
        if (beams < 2 || beams > MOST_BEAMS) {
            throw new RosMessage.Unusable("has " + beams + " beams, where from 2 to " + MOST_BEAMS + " are read");
        }
        if (!(Math.abs(first) < 7 && step != 0 && Math.abs(step) * beams < 7 && least >= 0 && most > least)) {
            throw new RosMessage.Unusable("has no valid angles and ranges");
        }
        int together = (beams + MOST_KEPT - 1) / MOST_KEPT;
        FloatBuffer ranges = message.sequence("ranges", 4).asFloatBuffer();
        // ROS writes -inf for what is too near to measure. Anything else out of range is no echo.
        List<Integer> millimetres = IntStream.range(0, (beams + together - 1) / together)
                .mapToObj(group -> IntStream.range(group * together, Math.min(beams, (group + 1) * together))
                        .mapToDouble(beam ->
                                ranges.get(beam) == Float.NEGATIVE_INFINITY ? Math.max(least, 0.001) : ranges.get(beam))
                        .filter(metres -> metres > 0 && metres >= least && metres <= most)
                        .mapToInt(metres -> (int) Math.round(1000 * metres))
                        .min()
                        .orElse(0))
                .toList();
        return new LaserScan(
                Vector.zero(2),
                first + step * (together - 1) / 2,
                step * together,
                least,
                millimetres,
                0,
                requireNonNullElse(
                                spec.sweepSeconds(),
                                sweepSeconds(message.number("time_increment") * beams, step * beams))
                        / millimetres.size());
    }

    /** The drivers of lidars that spin clockwise reverse the beams and still give a positive time between them, and every TurtleBot's lidar does. */
    private static double sweepSeconds(double statedSeconds, double spanRadians) {
        if (!(Math.abs(statedSeconds) < 1)) {
            return 0;
        }
        return spanRadians > SPINNING_RADIANS ? -Math.abs(statedSeconds) : statedSeconds;
    }

    /** In the robot's frame. What the fleet file says of the mount goes over what the robot has published. */
    public static LaserScan mounted(
            LaserScan scan, HardwareConfig.Ros2 base, StaticTransforms.@Nullable Mount published) {
        StaticTransforms.Mount mount = requireNonNullElse(published, StaticTransforms.Mount.CENTRE);
        Pose pose = base.lidarOver(mount.pose());
        double sign = mount.upsideDown() ? -1 : 1;
        return new LaserScan(
                pose.position(),
                pose.heading().radians() + sign * scan.firstRadians(),
                sign * scan.stepRadians(),
                scan.leastMetres(),
                scan.millimetres(),
                scan.ageSeconds(),
                scan.beamSeconds());
    }

    /** The age of the middle beam, given that of the stamp. The stamp should be the first beam's, but some drivers stamp a scan as they send it. */
    public static double middleAgeSeconds(double sweepSeconds, double stampAgeSeconds) {
        return Math.max(Math.abs(sweepSeconds), stampAgeSeconds) - Math.abs(sweepSeconds) / 2;
    }

    /** For a lidar that {@code tf_static} does not place. Null if the fleet file says enough. */
    public static @Nullable String unplacedWarning(HardwareConfig.Ros2 base, String frame) {
        return base.lidarAt() != null || base.lidarTurn() != null
                ? null
                : "tf_static does not place the lidar's frame '" + frame
                        + "', so the lidar is taken to be over the axle, facing forwards: give ros2.lidar_at and ros2.lidar_turn_deg";
    }
}
