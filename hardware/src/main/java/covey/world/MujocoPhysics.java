package covey.world;

import com.fasterxml.jackson.databind.JsonNode;
import covey.camera.TagReader;
import covey.fleet.Fleet;
import covey.fleet.HardwareConfig;
import covey.fleet.RobotSpec;
import covey.fleet.Sensing;
import covey.fleet.WorldSpec;
import covey.geometry.Pose;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import covey.input.BadInputException;
import covey.message.Json;
import covey.storage.SafeFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/** Keeps MuJoCo in lockstep with the virtual clock. It is for one thread. */
final class MujocoPhysics implements Physics {
    /** Motor volts are set anew at least this often, since a time-out or a battery can change them. */
    private static final int MOST_STEPS_AT_ONCE = 10;

    private static final double FILM_SECONDS = 0.2;

    private final Fleet fleet;
    private final Mujoco options;
    private final ContactRecord touches;
    private final List<MujocoBody> bodies = new ArrayList<>();
    private final Map<String, RenderedCamera> cameras = new LinkedHashMap<>();
    private Map<String, ContactRecord.Thing> things = Map.of();
    private List<UnlistedObstacle> walkers = List.of();
    private @Nullable MujocoProcess child;
    private Mujoco.@Nullable Failure failure;
    private long steps;
    private long filmed;

    MujocoPhysics(Fleet fleet, Mujoco options, ContactRecord touches) {
        if (!fleet.rules().hasWheels()) {
            throw new BadInputException(
                    "The mujoco engine builds wheeled robots. Write 'model: romi', or use --engine virtual.");
        }
        this.fleet = fleet;
        this.options = options;
        this.touches = touches;
    }

    @Override
    public Body add(RobotSpec robot, Pose start, WorldSpec.Drive drive, Sensing sensing, SplittableRandom random) {
        MujocoBody body = new MujocoBody(robot, start, fleet.rulesOf(robot).chassis(), drive, this, random);
        bodies.add(body);
        if (robot.hardware().sight() instanceof HardwareConfig.Camera camera
                && CameraOptics.canRender(camera.lens())
                && sensing.sight().bearings()) {
            cameras.put(
                    robot.id(),
                    new RenderedCamera(
                            camera,
                            new TagReader(camera, fleet.rulesOf(robot), fleet.tags()),
                            new CameraOptics(camera, sensing.sight(), random.split())));
        }
        return body;
    }

    @Override
    public void furnish(TrueObstacles trueObstacles, double nowSeconds) {
        advance(nowSeconds);
        requireSound();
        MujocoScene scene = new MujocoScene(fleet, bodies, cameras, trueObstacles);
        things = scene.things();
        walkers = trueObstacles.walkers();
        child().ask("load", Map.of("xml", scene.xml(), "tags", scene.tagCells()));
    }

    private MujocoProcess child() {
        if (child == null) {
            child = new MujocoProcess(options);
        }
        return child;
    }

    @Override
    public void requireSound() {
        if (failure != null) {
            throw failure;
        }
    }

    void advance(double nowSeconds) {
        try {
            if (failure == null) {
                step(nowSeconds);
            }
        } catch (Mujoco.Failure e) {
            failure = e;
        }
    }

    private void step(double nowSeconds) {
        long due = (long) (nowSeconds / MujocoScene.STEP_SECONDS + 1e-6);
        while (steps < due) {
            int count = (int) Math.min(MOST_STEPS_AT_ONCE, due - steps);
            double fromSeconds = steps * MujocoScene.STEP_SECONDS;
            double seconds = count * MujocoScene.STEP_SECONDS;
            if (options.video() != null && fromSeconds >= filmed * FILM_SECONDS) {
                child().ask(
                                "film",
                                Map.of(
                                        "seconds",
                                        filmed++ * FILM_SECONDS,
                                        "name",
                                        bodies.get(0).robot.id()));
            }
            JsonNode after = child().ask(
                            "step",
                            Map.of(
                                    "count",
                                    count,
                                    "walkers",
                                    walkers.stream()
                                            .map(walker -> walker.advance(fromSeconds, this::hulls)
                                                    .toArray())
                                            .toList(),
                                    "inputs",
                                    bodies.stream()
                                            .map(body -> body.inputs(fromSeconds, seconds))
                                            .toList()))
                    .json();
            steps += count;
            for (int index = 0; index < bodies.size(); index++) {
                bodies.get(index).take(after.get("robots").get(index), seconds);
            }
            after.get("contacts").forEach(contact -> note(contact, fromSeconds + seconds));
        }
    }

    private List<UnlistedObstacle.Hull> hulls() {
        return bodies.stream()
                .map(body -> new UnlistedObstacle.Hull(
                        body.latest().position(), body.drive().chassis().diameterMetres() / 2))
                .toList();
    }

    @Override
    public void walk(double nowSeconds) {
        advance(nowSeconds);
    }

    @Override
    public @Nullable Vector rays(RobotSpec robot, List<SimulatedLidar.Beam> beams, double nowSeconds) {
        advance(nowSeconds);
        try {
            return failure != null
                    ? null
                    : Json.MAPPER.convertValue(
                            child().ask(
                                            "scan",
                                            Map.of(
                                                    "robot",
                                                    fleet.robots().indexOf(robot),
                                                    "beams",
                                                    beams.stream()
                                                            .map(beam -> List.of(
                                                                    beam.from().x(),
                                                                    beam.from().y(),
                                                                    beam.way().x(),
                                                                    beam.way().y(),
                                                                    beam.slope()))
                                                            .toList()))
                                    .json()
                                    .get("metres"),
                            Vector.class);
        } catch (Mujoco.Failure e) {
            failure = e;
            return null;
        }
    }

    /** A contact is a robot's index, the name of a shape, and an x and y. */
    private void note(JsonNode contact, double nowSeconds) {
        MujocoBody body = bodies.get(contact.get(0).asInt());
        ContactRecord.Thing thing = things.get(contact.get(1).asText());
        if (thing != null) {
            touches.note(
                    body.robot.id(),
                    thing,
                    body.drivesToward(
                            Vector.of(contact.get(2).asDouble(), contact.get(3).asDouble())),
                    nowSeconds);
        }
    }

    void place(MujocoBody body) {
        Pose pose = body.latest();
        child().ask(
                        "place",
                        Map.of(
                                "robot",
                                bodies.indexOf(body),
                                "x",
                                pose.position().x(),
                                "y",
                                pose.position().y(),
                                "yaw",
                                pose.heading().radians()));
    }

    @Override
    public @Nullable DoubleFunction<List<Sighting>> cameraOf(RobotSpec robot) {
        RenderedCamera camera = cameras.get(robot.id());
        int index = fleet.robots().indexOf(robot);
        return camera == null
                ? null
                : nowSeconds -> {
                    advance(nowSeconds);
                    try {
                        return failure == null ? camera.read(child(), index) : List.of();
                    } catch (Mujoco.Failure e) {
                        failure = e;
                        return List.of();
                    }
                };
    }

    @Override
    public void close() {
        try (MujocoProcess running = child) {
            Path video = options.video();
            if (running != null && running.isAlive() && video != null && filmed > 0) {
                SafeFiles.save(video, running.ask("gif", Map.of()).bytes());
            }
        }
    }
}
