package covey.world;

import static java.util.Objects.requireNonNull;

import covey.device.Devices;
import covey.fleet.Cue;
import covey.fleet.Fleet;
import covey.fleet.FloorPlan;
import covey.fleet.Kit;
import covey.fleet.Link;
import covey.fleet.RobotSpec;
import covey.fleet.Rules;
import covey.fleet.Sensing;
import covey.fleet.WorldSpec;
import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.message.Truth;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/** Where every robot and landmark really is. Robots reach it only through their simulated devices. */
public final class World {
    private static final double FULL_VOLTS = 7.8;

    private final Fleet fleet;
    private final Layout layout;
    private final long faultSeed;
    private final Map<String, Body> bodies = new LinkedHashMap<>();
    private final Map<String, Devices> devices = new HashMap<>();

    public World(Fleet fleet, long seed) {
        this.fleet = fleet;
        Rules rules = fleet.rules();
        SplittableRandom random = new SplittableRandom(seed);
        faultSeed = new SplittableRandom(seed + 1).nextLong();
        layout = new Layout(fleet, new SplittableRandom(~seed));
        List<VisibleObjects.Target> targets = new ArrayList<>();
        double reachMetres = 0;
        double speed = 0;
        for (RobotSpec robot : fleet.robots()) {
            Sensing sensing = sensingOf(robot);
            WorldSpec.Drive drive = driveOf(robot);
            Pose start = requireNonNull(layout.starts.get(robot.id()));
            Body body = rules.hasWheels()
                    ? new WheeledBody(start, fleet.rulesOf(robot).chassis(), drive, sensing.odometry(), random.split())
                    : new PointBody(start, sensing.odometry(), random.split());
            bodies.put(robot.id(), body);
            targets.add(
                    new VisibleObjects.Target(robot.id(), body, drive.chassis().diameterMetres() / 2));
            reachMetres = Math.max(reachMetres, sensing.sight().reachMetres());
            speed = Math.max(speed, drive.chassis().fullDutySpeed());
        }
        layout.landmarks.forEach((id, at) -> targets.add(new VisibleObjects.Target(
                id,
                new PointBody(Pose.at(at), rules.sensing().odometry(), random.split()),
                requireNonNull(rules.room().posts().get(id)).diameterMetres() / 2)));
        VisibleObjects visible =
                new VisibleObjects(targets, rules.hasWheels(), reachMetres, speed, new FloorPlan(rules));
        fleet.robots().forEach(robot -> devices.put(robot.id(), build(robot, visible, random.split())));
    }

    private Sensing sensingOf(RobotSpec robot) {
        return fleet.world() == null
                ? fleet.rulesOf(robot).sensing()
                : fleet.world().sensingOf(robot);
    }

    private WorldSpec.Drive driveOf(RobotSpec robot) {
        return fleet.world() == null
                ? new WorldSpec.Drive(fleet.rulesOf(robot).chassis(), 0, 0, 0, 0)
                : fleet.world().driveOf(robot);
    }

    /** Where each landmark really is. */
    public Map<String, Vector> landmarks() {
        return Collections.unmodifiableMap(layout.landmarks);
    }

    public double diameterMetres(RobotSpec robot) {
        return driveOf(robot).chassis().diameterMetres();
    }

    private Devices build(RobotSpec robot, VisibleObjects visible, SplittableRandom random) {
        Rules rules = fleet.rulesOf(robot);
        Sensing sensing = sensingOf(robot);
        TagFaults faults = new TagFaults(
                fleet.world() == null
                        ? new WorldSpec.Camera(0, 0)
                        : fleet.world().camera(),
                sensing.sight(),
                robot.kit().sight() instanceof Kit.Camera camera ? camera.shutterSeconds() : 0,
                new SplittableRandom(robot.id().hashCode() + faultSeed));
        Body body = body(robot.id());
        Map<String, List<Link>> links = fleet.links();
        // A camera sees whoever is there; the paper's points sense their neighbours alone.
        List<String> targets = links == null || rules.hasWheels()
                ? null
                : requireNonNull(links.get(robot.id())).stream().map(Link::to).toList();
        RandomGenerator fixNoise = random.split();
        return new Devices(
                "simulated",
                body,
                new SimulatedOdometer(body, sensing, random.split()),
                sensing.ownFrame() && sensing.heading().source() != Sensing.HeadingSource.NONE
                        ? new SimulatedHeading(
                                body, sensing.heading(), driveOf(robot).gyroScaleShare(), random.split())
                        : null,
                rules.hasPlaces()
                        ? new SimulatedSight(
                                body,
                                targets,
                                visible,
                                sensing.sight(),
                                rules.sensing().sight(),
                                faults,
                                random.split())
                        : null,
                robot.beacon() && rules.hasPlaces()
                        ? now -> body.poseAt(now)
                                .position()
                                .plusScaled(sensing.fixNoiseMetres(), Vector.gaussian(rules.dimension(), fixNoise))
                        : null,
                rules.hasWheels() ? now -> FULL_VOLTS : null,
                null,
                List.of());
    }

    public Devices devicesOf(String robot) {
        return requireNonNull(devices.get(robot));
    }

    public Pose poseOf(String robot, double nowSeconds) {
        return body(robot).poseAt(nowSeconds);
    }

    public Truth truthOf(String robot, double nowSeconds) {
        Pose pose = poseOf(robot, nowSeconds);
        return new Truth(robot, pose.position(), pose.heading().radians());
    }

    /** Picks a robot up and puts it down elsewhere. Its wheels feel nothing; its heading sensor feels the turn, and on wheels a jostle. */
    public void carry(Cue.Carry move, double nowSeconds) {
        if (fleet.rules().hasWheels()) {
            body(move.robot()).jostle(nowSeconds);
        }
        body(move.robot())
                .place(nowSeconds, pose -> new Pose(move.to(), pose.heading().plus(move.turn())));
    }

    /** Follows a robot that another process simulates. */
    public void mirror(Truth truth, double nowSeconds) {
        if (bodies.containsKey(truth.robot())
                && truth.position().dimension() == fleet.rules().dimension()) {
            body(truth.robot()).place(nowSeconds, pose -> truth.pose());
        }
    }

    private Body body(String robot) {
        return requireNonNull(bodies.get(robot));
    }

    /** Carries a robot back to its start, as before it is switched on again. */
    public void putBack(RobotSpec robot, double nowSeconds) {
        Body body = body(robot.id());
        body.read(nowSeconds);
        body.place(nowSeconds, pose -> requireNonNull(layout.starts.get(robot.id())));
    }

    public WorldSpec.Radio radio() {
        return fleet.world() == null
                ? new WorldSpec.Radio(0, 0, 0, Double.POSITIVE_INFINITY)
                : fleet.world().radio();
    }

    /** A source of chance for one robot's radio, apart from the rest, so that stalls change no other draw. */
    public RandomGenerator radioNoise(String robot) {
        return new SplittableRandom(robot.hashCode() - faultSeed);
    }
}
