package covey.fleet.file;

import static covey.input.Key.key;
import static covey.input.ValueType.NOT_NEGATIVE;
import static covey.input.ValueType.NUMBER;
import static covey.input.ValueType.POSITIVE;
import static covey.input.ValueType.Plain.FLAG;
import static covey.input.ValueType.Plain.ID;
import static covey.input.ValueType.Plain.MATRIX;
import static covey.input.ValueType.Plain.POINT;
import static covey.input.ValueType.Plain.TEXT;
import static covey.input.ValueType.between;
import static covey.input.ValueType.choice;
import static covey.input.ValueType.keys;
import static covey.input.ValueType.listOf;
import static covey.input.ValueType.whole;

import covey.fleet.EstimatorKind;
import covey.fleet.ExchangeKind;
import covey.fleet.Fleet;
import covey.fleet.Model;
import covey.fleet.Prior;
import covey.fleet.ScriptStep;
import covey.fleet.Shape;
import covey.fleet.Task;
import covey.input.ValueType;
import covey.input.ValueType.Choice;
import covey.input.ValueType.Either;
import covey.input.ValueType.Keys;
import covey.input.ValueType.ListOf;
import covey.input.ValueType.MapOf;
import java.util.List;

/** Declares the keys of a fleet file. To add one, declare it here or in the class that its section names, and read it by its name. */
public final class FleetKeys {

    private static final ValueType POINTS = new ListOf(POINT, 0, Fleet.MOST_ROBOTS);

    private static final ValueType PARAMETERS =
            new MapOf(new Either(NUMBER, listOf(new Either(NUMBER, listOf(NUMBER)))));

    private static final Keys GAINS = keys(
            key("alpha", POSITIVE, "The step size: the fraction of a disagreement that one exchange removes.")
                    .otherwise("the largest that is safe"),
            key(
                            "sigma",
                            POSITIVE,
                            "2.5",
                            "The controller's gain. On wheels it is per second, and on points it is per exchange.")
                    .otherwise("0.1 for points"),
            key(
                    "theta",
                    between(0, 1),
                    "0.5",
                    "The fraction of each step that follows the neighbour. The rest follows the leader."),
            key(
                            "heading",
                            between(0, 1),
                            "0.02",
                            "For points with their own axes, the fraction of a bearing's residual by which the heading is corrected.")
                    .otherwise("0.1 without a heading sensor"));

    private static final Keys ROBOT = keys(
            key("id", ID, "The robot's name.").required(),
            key("start", POINT, "Its true starting position, which is also its mark unless estimate is given.")
                    .otherwise("its estimate"),
            key("heading_deg", NUMBER, "0", "Its true heading.")
                    .otherwise("its estimate_heading_deg, if that is given"),
            key(
                            "estimate",
                            new Either(POINT, new Choice(List.of("unknown"))),
                            "Where it believes that it starts. In consensus, this is its initial state.")
                    .otherwise("its start"),
            key("estimate_heading_deg", NUMBER, "The heading that it believes it starts with.")
                    .otherwise("its heading_deg"),
            key(
                            "estimate_std_m",
                            NOT_NEGATIVE,
                            String.valueOf(Prior.MARK_STD_METRES),
                            "The standard deviation of that position.")
                    .otherwise("unknown for points"),
            key(
                    "estimate_std_deg",
                    between(0, 180),
                    String.valueOf(Prior.MARK_STD_DEGREES),
                    "The standard deviation of that heading."),
            key(
                    "goal",
                    POINT,
                    "Its own goal. This overrides the file's formation, but not one that an operator sends."),
            key("beacon", FLAG, "false", "Whether it knows its position."),
            key("alpha", POSITIVE, "Its own step size.").otherwise("the fleet's"),
            key("wake", POSITIVE, "1", "How often it wakes, relative to the others."),
            key("parameters", PARAMETERS, "Its own values, in place of the rule's or the controller's."),
            key("scored", FLAG, "true", "With false, it is left out of the figures and of the test of arrival."),
            key("leader_weight", MATRIX, "Its weight on the leader."),
            key("tag", RoomKeys.TAG, "Its AprilTag or LinkTrack number.").otherwise("the lowest that is free"),
            key("hardware", HardwareKeys.HARDWARE, "The parts in which it differs from the fleet."),
            key("chassis", DeviceKeys.CHASSIS, "The keys of chassis in which it differs from the fleet."));

    private static final Keys LINK = keys(
            key("from", ID, "The robot that wakes."),
            key("to", ID, "The robot or landmark that it picks."),
            key("between", listOf(ID), "Two ids, for a link in both directions."),
            key("probability", between(0, 1), "How likely a robot is to pick this link. A robot's must sum to 1.")
                    .otherwise("an equal share of what is left"),
            key("weight", MATRIX, "The link's weight, as rows or as one number.")
                    .otherwise("the identity, or the bearing's projector"));

    private static final Keys NEARBY =
            keys(key("within", POSITIVE, "Links all robots that start within this many metres of each other.")
                    .required());

    static final Keys FORMATION = keys(
            key("version", NUMBER, "1", "The version of a formation that is saved in a file of its own."),
            key("shape", choice(Shape.class), "A built-in shape."),
            key("places", POINTS, "Your own places."),
            key(
                    "file",
                    TEXT,
                    "A file of places: a table with the columns x, y and perhaps z, YAML with places, or a Crazyswarm or Crazyswarm2 file."),
            key("sides", whole(3, Integer.MAX_VALUE), "The sides of a polygon.").otherwise("one for each robot"),
            key("spacing", POSITIVE, "0.5", "The distance between neighbours in a shape."),
            key("radius", POSITIVE, "The distance from the centre to the farthest place, in place of spacing."),
            key("scale", POSITIVE, "1", "A factor for its size."),
            key("turn_deg", NUMBER, "0", "How far it is turned, after it is scaled."),
            key("at", POINT, "Where its centre is.").otherwise("a shape is at the arena's centre"),
            key("waypoints", POINTS, "Where its centre travels once it is made."),
            key("speed", POSITIVE, "0.1", "The speed of that travel, in m/s."),
            key("facing", choice(FormationSection.Facing.class), "fixed", "Whether the shape turns with its route."));

    private static final Keys MOVE = keys(
            key("robot", ID, "The robot that is carried.").required(),
            key("to", POINT, "Where it is put down.").required(),
            key("turn_deg", NUMBER, "0", "How far it is turned."));

    private static final Keys SLIP = keys(
            key("robot", ID, "The robot whose wheel slips.").required(),
            key("wheel", choice(ScriptStep.Wheel.class), "The wheel that slips.")
                    .required(),
            key("seconds", POSITIVE, "How long it slips.").required());

    static final Keys STEP = keys(
            key("at", NOT_NEGATIVE, "When the step is due, in seconds for which the fleet has been running.")
                    .required(),
            key("formation", FORMATION, "Changes to this formation."),
            key("run", FLAG, "Starts or stops the fleet."),
            key("leader", POINT, "Gives the leader this state."),
            key("links", new Either(listOf(LINK), NEARBY), "Replaces the links from then on."),
            key(
                    "locate",
                    new Either(FLAG, new Choice(List.of("marks"))),
                    "Makes the fleet locate again. The value marks says that the robots are back on their marks."),
            key("move", MOVE, "In simulation, carries a robot elsewhere."),
            key("leave", ID, "In simulation, switches this robot off."),
            key("join", ID, "In simulation, switches this robot on at its start."),
            key("world", WorldKeys.WORLD, "In simulation, changes keys of the world."),
            key("slip", SLIP, "In simulation, makes a wheel spin without grip."));

    private static final Keys CODE = keys(
            key("source", TEXT, "A Java or Python file beside the fleet file. It runs with your rights.")
                    .required(),
            key("parameters", PARAMETERS, "Numbers, lists and matrices that the code reads by name."),
            key("sha256", TEXT, "Covey writes this in the robots' copy, to name the source."),
            key("classes", new MapOf(TEXT), "Covey writes this in the robots' copy, to carry the compiled code."));

    private static final Keys LEADER = keys(
            key("state", POINT, "The state that all robots must converge to.").required());

    public static final Keys FILE = keys(
            key("version", NUMBER, "1", "The version of this file's format."),
            key("name", ID, "fleet", "The fleet's name, which is part of its MQTT topics."),
            key("task", choice(Task.class), "What the fleet must achieve. Localization uses bearings only.")
                    .required(),
            key(
                    "model",
                    choice(Model.class),
                    "ideal",
                    "The paper's points, in up to 32 dimensions, or robots on wheels."),
            key("estimator", choice(EstimatorKind.class), "gossip", "The paper's law, or a Kalman filter."),
            key("gains", GAINS, "The gains of the laws."),
            key(
                    "rate_hz",
                    between(0.001, 10_000),
                    "10",
                    "How often each robot wakes in a second, on average. At 5 or less, reports also drop from 10 to 5 a second."),
            key("leader", LEADER, "A leader, for a consensus task."),
            key("robots", new ListOf(ROBOT, 1, Fleet.MOST_ROBOTS), "The robots.")
                    .required(),
            key("links", new Either(listOf(LINK), NEARBY), "Who gossips with whom.")
                    .otherwise("whoever is in sight"),
            key("arena", RoomKeys.ARENA, "The floor that robots stay on: a rectangle, a polygon or a map."),
            key(
                    "obstacles",
                    new ListOf(RoomKeys.OBSTACLE, 0, RoomKeys.MOST_OBSTACLES),
                    "What robots must go round: discs and polygons."),
            key("landmarks", new ListOf(RoomKeys.LANDMARK, 0, Fleet.MOST_ROBOTS), "Fixed tags on posts."),
            key("formation", FORMATION, "The first formation."),
            key("script", listOf(STEP), "Timed steps, each of which does one thing."),
            key("controller", CODE, "A control law of your own.").otherwise("σ-feedback"),
            key(
                            "rule",
                            CODE.plus(
                                    key(
                                            "exchange",
                                            choice(ExchangeKind.class),
                                            "pair",
                                            "Whether an exchange is a request and a reply, one message to the partner, or one to every candidate.")),
                            "A gossip rule of your own.")
                    .otherwise("the paper's law"),
            key(
                    "locating",
                    FLAG,
                    "true",
                    "With false, wheeled robots drive at once. Navigation begins from each `start`, and the gossip law from each `estimate`."),
            key("sensing", DeviceKeys.SENSING, "A description of the robots' sensors."),
            key("chassis", DeviceKeys.CHASSIS, "A description of the robots' bodies and motors."),
            key("safety", DeviceKeys.SAFETY, "The limits at which a robot stops by itself."),
            key("hardware", HardwareKeys.HARDWARE, "The parts of the real robots.")
                    .otherwise("the reference robot"),
            key(
                    "world",
                    WorldKeys.WORLD,
                    "How the simulated world differs from this file. The robots cannot read it."));

    private FleetKeys() {}
}
