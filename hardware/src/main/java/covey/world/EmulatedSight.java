package covey.world;

import static java.util.Objects.requireNonNull;

import covey.fleet.Fleet;
import covey.fleet.HardwareConfig;
import covey.fleet.RobotSpec;
import covey.fleet.Rules;
import covey.fleet.Sensing;
import covey.fleet.WorldSpec;
import covey.geometry.Pose;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** What each robot's sensor would show, were the robots where motion capture sees them. */
public final class EmulatedSight {
    /** A robot that is hidden from the cameras is beyond every sensor's reach. */
    private static final Pose NOWHERE = Pose.at(Vector.of(1e9, 1e9));

    private final Map<String, Body> bodies = new LinkedHashMap<>();
    private final Map<String, SimulatedSight> sensors = new LinkedHashMap<>();

    public EmulatedSight(Fleet fleet, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Rules rules = fleet.rules();
        List<VisibleObjects.Target> targets = new ArrayList<>();
        for (RobotSpec robot : fleet.robots()) {
            Body body = new PointBody(NOWHERE, rules.sensing().odometry(), random);
            bodies.put(robot.id(), body);
            targets.add(new VisibleObjects.Target(
                    robot.id(), body, fleet.rulesOf(robot).chassis().diameterMetres() / 2));
        }
        rules.landmarks()
                .forEach((id, at) -> targets.add(new VisibleObjects.Target(
                        id,
                        new PointBody(Pose.at(at), rules.sensing().odometry(), random),
                        requireNonNull(rules.room().posts().get(id)).diameterMetres() / 2)));
        VisibleObjects visible = new VisibleObjects(targets, false, 0, 0, rules.floorPlan());
        for (RobotSpec robot : fleet.robots()) {
            Sensing.Sight spec = fleet.rulesOf(robot).sensing().sight();
            if (robot.hardware().sight() instanceof HardwareConfig.Mocap) {
                sensors.put(
                        robot.id(),
                        new SimulatedSight(
                                requireNonNull(bodies.get(robot.id())),
                                null,
                                visible,
                                spec,
                                spec,
                                new TagFaults(new WorldSpec.Camera(0, 0), spec, 0, random),
                                null,
                                random.split()));
            }
        }
    }

    /** The frames that have come due, for those robots whose sight is {@code mocap} and whose own pose is known. */
    public Map<String, List<Sighting>> frames(Map<String, Pose> poses, double nowSeconds) {
        bodies.forEach((id, body) -> body.place(nowSeconds, pose -> poses.getOrDefault(id, NOWHERE)));
        Map<String, List<Sighting>> frames = new LinkedHashMap<>();
        sensors.forEach((id, sensor) -> {
            List<Sighting> frame = poses.containsKey(id) ? sensor.read(nowSeconds) : null;
            if (frame != null) {
                frames.put(id, frame);
            }
        });
        return frames;
    }
}
