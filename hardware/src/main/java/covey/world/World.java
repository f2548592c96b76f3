package covey.world;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import covey.device.Devices;
import covey.fleet.Fleet;
import covey.fleet.HardwareConfig;
import covey.fleet.Link;
import covey.fleet.RobotSpec;
import covey.fleet.Rules;
import covey.fleet.ScriptStep;
import covey.fleet.Sensing;
import covey.fleet.WorldSpec;
import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.message.Truth;
import covey.room.FloorPlan;
import covey.room.Room;
import covey.room.Walker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where every robot and landmark really is. Robots reach it only through their simulated devices. */
public final class World implements AutoCloseable {
    private static final double FULL_VOLTS = 7.8;

    private final Fleet fleet;
    private final StartLayout layout;
    private final ContactRecord touches = new ContactRecord();
    private final Physics physics;
    private final long faultSeed;
    private final Map<String, Body> bodies = new LinkedHashMap<>();
    private final Map<String, Devices> devices = new HashMap<>();

    private final Map<String, Changeable> changeables = new HashMap<>();
    private final Map<String, ScanTarget> turrets = new LinkedHashMap<>();
    private final VisibleObjects visible;
    private @Nullable WorldSpec spec;
    private volatile TrueObstacles trueObstacles = new TrueObstacles(List.of(), List.of(), List.of());
    private volatile WorldSpec.Radio radio;

    /** The simulated devices of one robot that a script can change. */
    private record Changeable(
            SimulatedOdometer odometer,
            @Nullable SimulatedHeading heading,
            @Nullable SimulatedSight sight,
            SimulatedFix fix) {}

    public World(Fleet fleet, long seed) {
        this(fleet, seed, null);
    }

    /** With MuJoCo's physics and pictures, if it is given. Such a world must be closed. */
    public World(Fleet fleet, long seed, @Nullable Mujoco mujoco) {
        this.fleet = fleet;
        spec = fleet.world();
        radio = spec == null ? new WorldSpec.Radio(0, 0, 0, Double.POSITIVE_INFINITY) : spec.radio();
        Rules rules = fleet.rules();
        SplittableRandom random = new SplittableRandom(seed);
        faultSeed = new SplittableRandom(seed + 1).nextLong();
        layout = new StartLayout(fleet, new SplittableRandom(~seed));
        physics = mujoco == null ? new FastPhysics(fleet, touches) : new MujocoPhysics(fleet, mujoco, touches);
        List<VisibleObjects.Target> targets = new ArrayList<>();
        double reachMetres = 0;
        double speed = 0;
        for (RobotSpec robot : fleet.robots()) {
            Sensing sensing = sensingOf(robot);
            WorldSpec.Drive drive = driveOf(robot);
            Pose start = requireNonNull(layout.starts.get(robot.id()));
            Body body = rules.hasWheels()
                    ? physics.add(robot, start, drive, sensing, random.split())
                    : new PointBody(start, sensing.odometry(), random.split());
            bodies.put(robot.id(), body);
            turrets.put(robot.id(), ScanTarget.of(robot, drive.chassis()));
            targets.add(
                    new VisibleObjects.Target(robot.id(), body, drive.chassis().diameterMetres() / 2));
            reachMetres = Math.max(reachMetres, sensing.sight().reachMetres());
            speed = Math.max(speed, drive.chassis().fullDutySpeed());
        }
        layout.landmarks.forEach((id, at) -> targets.add(new VisibleObjects.Target(
                id,
                new PointBody(Pose.at(at), rules.sensing().odometry(), random.split()),
                requireNonNull(rules.room().posts().get(id)).diameterMetres() / 2)));
        visible = new VisibleObjects(
                targets, rules.hasWheels(), reachMetres, speed, new FloorPlan(List.of(), rules.arena()));
        fleet.robots().forEach(robot -> devices.put(robot.id(), build(robot, random.split())));
        furnish(0);
    }

    private void furnish(double nowSeconds) {
        Room room = fleet.rules().room();
        List<Walker> unlisted = spec == null ? List.of() : spec.obstacles();
        boolean same = unlisted.equals(
                trueObstacles.unlisted().stream().map(obstacle -> obstacle.spec).toList());
        trueObstacles = new TrueObstacles(
                layout.landmarks.entrySet().stream()
                        .map(post -> new TrueObstacles.Post(
                                post.getKey(),
                                post.getValue(),
                                requireNonNull(room.posts().get(post.getKey())).diameterMetres() / 2))
                        .toList(),
                room.obstacles(),
                same
                        ? trueObstacles.unlisted()
                        : unlisted.stream()
                                .map(each -> new UnlistedObstacle(each, nowSeconds))
                                .toList());
        FloorPlan standing =
                new FloorPlan(trueObstacles.obstacles(), fleet.rules().arena());
        visible.hideBehind(
                trueObstacles.walkers().isEmpty() ? seconds -> standing : seconds -> planAt(seconds, Stream.empty()));
        physics.furnish(trueObstacles, nowSeconds);
    }

    private FloorPlan planAt(double nowSeconds, Stream<Room.Obstacle> more) {
        physics.walk(nowSeconds);
        return new FloorPlan(
                Stream.concat(trueObstacles.obstacles().stream(), more).toList(),
                fleet.rules().arena());
    }

    /** MuJoCo's scene has no walls, so those always come from the plan. */
    private double[] cast(RobotSpec robot, List<SimulatedLidar.Beam> beams, double reachMetres, double nowSeconds) {
        Vector solids = physics.rays(robot, beams, nowSeconds);
        FloorPlan plan = solids != null
                ? new FloorPlan(List.of(), fleet.rules().arena())
                : planAt(
                        nowSeconds,
                        trueObstacles.posts().stream()
                                .map(post -> new Room.Obstacle(List.of(post.place()), post.radiusMetres())));
        double[] metres = IntStream.range(0, beams.size())
                .mapToDouble(beam -> plan.rayMetres(
                        beams.get(beam).from(),
                        beams.get(beam).way(),
                        solids == null ? reachMetres : Math.min(reachMetres, solids.get(beam))))
                .toArray();
        turrets.forEach((id, turret) -> {
            Vector centre = solids != null || id.equals(robot.id())
                    ? null
                    : poseOf(id, nowSeconds).toOuter(turret.offset());
            if (centre != null && centre.distanceTo(beams.get(0).from()) < reachMetres + turret.radiusMetres()) {
                Arrays.setAll(metres, beam -> Math.min(metres[beam], turret.rayMetres(centre, beams.get(beam))));
            }
        });
        return metres;
    }

    public ContactRecord touches() {
        return touches;
    }

    /** Throws if its physics has broken down. */
    public void requireSound() {
        physics.requireSound();
    }

    /** Whether only {@link #touches} may say that two things have touched. */
    public boolean hasRealContact() {
        return physics instanceof MujocoPhysics;
    }

    /** Finishes any video, and ends any child process. */
    @Override
    public void close() {
        physics.close();
    }

    private Sensing sensingOf(RobotSpec robot) {
        return spec == null ? fleet.rulesOf(robot).sensing() : spec.sensingOf(robot);
    }

    private WorldSpec.Drive driveOf(RobotSpec robot) {
        return spec == null ? new WorldSpec.Drive(fleet.rulesOf(robot).chassis(), 0, 0, 0, 0) : spec.driveOf(robot);
    }

    /** Where each landmark really is: a view, which follows one that moves. */
    public Map<String, Vector> landmarks() {
        return Collections.unmodifiableMap(layout.landmarks);
    }

    public double diameterMetres(RobotSpec robot) {
        return driveOf(robot).chassis().diameterMetres();
    }

    private Devices build(RobotSpec robot, SplittableRandom random) {
        Rules rules = fleet.rulesOf(robot);
        Sensing sensing = sensingOf(robot);
        TagFaults faults = new TagFaults(
                spec == null ? new WorldSpec.Camera(0, 0) : spec.camera(),
                sensing.sight(),
                robot.hardware().sight() instanceof HardwareConfig.Camera camera ? camera.shutterSeconds() : 0,
                new SplittableRandom(robot.id().hashCode() + faultSeed));
        Body body = body(robot.id());

        // A camera sees whoever is there; the paper's points sense their neighbours alone.
        List<String> targets = fleet.links() == null || rules.hasWheels()
                ? null
                : Stream.concat(
                                Stream.of(fleet.links()),
                                fleet.relinks().stream().map(ScriptStep.Relink::links))
                        .flatMap(links -> requireNonNull(links.get(robot.id())).stream())
                        .map(Link::to)
                        .distinct()
                        .toList();
        SimulatedFix fix = new SimulatedFix(body, sensing.fixNoiseMetres(), random.split());
        Changeable parts = new Changeable(
                new SimulatedOdometer(body, sensing, random.split()),
                sensing.ownFrame() && sensing.hasHeadingSensor()
                        ? new SimulatedHeading(
                                body, sensing.heading(), driveOf(robot).gyroScaleShare(), random.split())
                        : null,
                rules.hasPlaces() && !sensing.sightsByLidar()
                        ? new SimulatedSight(
                                body,
                                targets,
                                visible,
                                sensing.sight(),
                                rules.sensing().sight(),
                                faults,
                                physics.cameraOf(robot),
                                random.split())
                        : null,
                fix);
        changeables.put(robot.id(), parts);
        Sensing.Scan scan = sensing.scan();
        return new Devices(
                "simulated",
                body,
                parts.odometer,
                parts.heading,
                parts.sight,
                robot.beacon() && rules.hasPlaces() ? fix : null,
                // The simulated cells are a Romi's, and another base's min_volts would not suit them.
                rules.hasWheels() && !(robot.hardware().base() instanceof HardwareConfig.Ros2)
                        ? requireNonNullElse(body.battery(), now -> FULL_VOLTS)
                        : null,
                null,
                List.of(),
                scan == null
                        ? null
                        : new SimulatedLidar(
                                scan,
                                ScanTarget.mountOf(robot),
                                body,
                                (beams, now) -> cast(robot, beams, scan.rangeMetres(), now),
                                spec == null ? 0 : spec.preset().errors(),
                                random.split()));
    }

    public Devices devicesOf(String robot) {
        return requireNonNull(devices.get(robot));
    }

    /** Moves everything on to this time, in a fixed order. Robots can then be read and commanded in any order, with one result. */
    public void advance(double nowSeconds) {
        bodies.values().forEach(body -> body.poseAt(nowSeconds));
        physics.walk(nowSeconds);
    }

    public Pose poseOf(String robot, double nowSeconds) {
        return body(robot).poseAt(nowSeconds);
    }

    public Truth truthOf(String robot, double nowSeconds) {
        Pose pose = poseOf(robot, nowSeconds);
        return new Truth(robot, pose.position(), pose.heading().radians());
    }

    /** Picks a robot up and puts it down elsewhere. Its wheels feel nothing; its heading sensor feels the turn, and on wheels a jostle. */
    public void carry(ScriptStep.Carry move, double nowSeconds) {
        if (fleet.rules().hasWheels()) {
            body(move.robot()).jostle(nowSeconds);
        }
        body(move.robot())
                .place(nowSeconds, pose -> new Pose(move.to(), pose.heading().plus(move.turn())));
    }

    /** Each robot keeps its draws, so a lasting error that is given a new size keeps its sign and its share of it. */
    public void change(ScriptStep.ChangeWorld step, double nowSeconds) {
        WorldSpec next = requireNonNull(spec).after(step);
        spec = next;
        radio = next.radio();
        next.landmarks().forEach((id, at) -> {
            layout.landmarks.put(id, at);
            visible.object(id).body().place(nowSeconds, pose -> Pose.at(at));
        });
        for (RobotSpec robot : fleet.robots()) {
            Sensing sensing = next.sensingOf(robot);
            WorldSpec.Drive drive = next.driveOf(robot);
            body(robot.id()).change(nowSeconds, drive, sensing.odometry());
            visible.reindex(sensing.sight().reachMetres(), drive.chassis().fullDutySpeed());
            Changeable parts = requireNonNull(changeables.get(robot.id()));
            parts.odometer.change(sensing.odometry());
            parts.fix.change(sensing.fixNoiseMetres());
            if (parts.heading != null) {
                parts.heading.change(nowSeconds, sensing.heading());
            }
            if (parts.sight != null) {
                parts.sight.change(nowSeconds, sensing.sight(), next.camera());
            }
        }
        furnish(nowSeconds);
    }

    public void slip(ScriptStep.Slip slip, double nowSeconds) {
        body(slip.robot()).loseGrip(nowSeconds, slip.wheel(), slip.seconds());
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
        return radio;
    }

    /** A source of chance for one robot's radio, apart from the rest, so that stalls change no other draw. */
    public RandomGenerator radioNoise(String robot) {
        return new SplittableRandom(robot.hashCode() - faultSeed);
    }
}
