package covey.station;

import covey.fleet.Fleet;
import covey.fleet.HardwareConfig;
import covey.geometry.Pose;
import covey.message.Message;
import covey.message.Sightings;
import covey.message.Telemetry;
import covey.world.EmulatedSight;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the station does with live poses: it scores by them, and stands in for the sensors of robots that have none. */
final class MotionCapture {
    /** A robot knows its heading better than this, so a body that faces further off was defined askew. */
    private static final double ASKEW_DEGREES = 20;

    private final Fleet fleet;
    private final Roster roster;
    private final long seed;
    private @Nullable EmulatedSight sight;
    private @Nullable Map<String, Pose> poses;

    MotionCapture(Fleet fleet, Roster roster, long seed) {
        this.fleet = fleet;
        this.roster = roster;
        this.seed = seed;
    }

    void take(Map<String, Pose> seen) {
        poses = seen;
    }

    /** Returns the sightings to send. */
    List<Message> step(double nowSeconds) {
        if (poses == null) {
            return List.of();
        }
        Map<String, Pose> seen = new HashMap<>(poses);
        for (RobotRecord robot : roster.all()) {
            // No camera can see a rehearsed robot, so its simulator stands in for motion capture.
            Pose simulated = robot.simulatedPose(nowSeconds);
            if (simulated != null) {
                seen.put(robot.id, simulated);
            } else if (!robot.isSimulated()) {
                robot.see(seen.get(robot.id), nowSeconds);
            }
        }

        if (sight == null) {
            sight = new EmulatedSight(fleet, seed);
        }
        List<Message> outbox = new ArrayList<>();
        sight.frames(seen, nowSeconds).forEach((id, frame) -> {
            RobotRecord robot = roster.recordOf(id);
            if (robot.telemetry != null && robot.isPresent(nowSeconds)) {
                outbox.add(new Sightings(id, robot.telemetry.boot(), robot.clock.robotSeconds(nowSeconds), frame));
            }
        });
        return outbox;
    }

    List<String> alarms(double nowSeconds) {
        List<String> alarms = new ArrayList<>();
        for (RobotRecord robot : poses == null ? List.<RobotRecord>of() : roster.present(nowSeconds)) {
            Telemetry report = robot.telemetry;
            if (report != null
                    && robot.pairedTruth != null
                    && report.knowsItsPlace()
                    && fleet.robot(robot.id).orElseThrow().hardware().sight() instanceof HardwareConfig.Mocap) {
                double degrees = Math.abs(Math.toDegrees(robot.pairedTruth
                        .heading()
                        .minus(report.estimate().pose().heading())
                        .radians()));
                if (degrees > ASKEW_DEGREES) {
                    alarms.add(
                            robot.id + "'s body does not face where " + robot.id
                                    + " believes it does, so its sightings may be turned. Define the body while the robot faces along x, and check its mark and --axes.");
                }
            }
        }
        return alarms;
    }
}
