package covey.testing;

import covey.fleet.EstimatorKind;
import covey.fleet.RobotSpec;
import covey.fleet.WorldPreset;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.input.TextFile;
import covey.input.Value;
import covey.message.Json;
import covey.simulation.Outcome;
import covey.simulation.RunLength;
import covey.simulation.Simulation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Fleet files drawn from a seed, which the tests try on a few seeds and {@code bench/run Sweep} on many. */
public enum Scenario {
    THREE_FORMATIONS(90),
    LONG_MARCH(1800),
    HEXAGON(40),
    HEXAGON_GOSSIP(40),
    BY_LANDMARKS(45),
    BY_ONE_MARK(45),
    BY_NOTHING(45),
    TWO_ROBOTS(45),
    THIRTY_ROBOTS(60),
    ROW_WITH_WRONG_MARKS(45),
    BLOCK_WITH_WRONG_MARKS(45),
    EVERY_MARK_WRONG(45),
    SURVEYED_PATROL(1800),
    HEXAGON_BEARINGS(45),
    SWAP(60),
    GRID_TO_CIRCLE(60),
    DOOR(120),
    CLUTTER(120),
    MIXED_CHASSIS(90),
    RAMS(30),
    THROWS(14),
    RETURNS_NAN(14),
    LOOPS(14);

    private static final String ARENA = "arena: {x: [-1.6, 1.6], y: [-1.3, 1.3]}\n";
    private static final String LOW_ARENA = "arena: {x: [-1.6, 1.6], y: [-1, 1]}\n";
    private static final String HEXAGON_SHAPE = "formation: {shape: polygon, spacing: 0.5}\n";
    private static final String FOUR_LANDMARKS =
            "landmarks: [{id: n, at: [0, 1.8]}, {id: e, at: [2.2, 0]}, {id: s, at: [0, -1.8]}, {id: w, at: [-2.2, 0]}]\n";

    public final double seconds;

    Scenario(double seconds) {
        this.seconds = seconds;
    }

    public Simulation simulation(long seed, WorldPreset world) {
        return TestFleets.simulation(Controllers.parse(text(seed)).withWorld(world), seed);
    }

    public Outcome run(long seed, WorldPreset world) {
        return simulation(seed, world).run(RunLength.ofSeconds(seconds), () -> false);
    }

    public String text(long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        boolean placesItsOwn = Set.of(HEXAGON, HEXAGON_GOSSIP, HEXAGON_BEARINGS, SWAP, GRID_TO_CIRCLE)
                .contains(this);
        List<Pose> six = placesItsOwn ? List.of() : TestFleets.scattered(6, 1.6, 1.3, random);
        return TestFleets.onWheels(this == HEXAGON_GOSSIP ? EstimatorKind.GOSSIP : EstimatorKind.FUSION)
                + switch (this) {
                    case THREE_FORMATIONS ->
                        "arena: {x: [-2.2, 2.2], y: [-1.8, 1.8]}\n" + FOUR_LANDMARKS + HEXAGON_SHAPE
                                + "script: [{at: 30, formation: {shape: line, at: [0.8, 0]}}, {at: 60, formation: {shape: wedge, at: [-0.6, 0]}}]\n"
                                + roughlyMarked(six, random);
                    case LONG_MARCH ->
                        "safety: {max_std_m: 1000}\nformation: {shape: polygon, spacing: 0.7, speed: 0.1, waypoints: [[60, 0], [60, 60], [0, 60], [0, 0]]}\n"
                                + roughlyMarked(six, random);
                    case HEXAGON, HEXAGON_GOSSIP ->
                        LOW_ARENA
                                + HEXAGON_SHAPE
                                + TestFleets.roughlyMarked(inTheHexagonsArena(random), random, index -> "");
                    case HEXAGON_BEARINGS ->
                        LOW_ARENA + HEXAGON_SHAPE + "sensing: {bearing_only: true}\n"
                                + TestFleets.roughlyMarked(
                                        inTheHexagonsArena(random), random, index -> ", beacon: " + (index < 2));
                    case SWAP ->
                        "arena: {x: [-1.6, 1.6], y: [-1.6, 1.6]}\n"
                                + TestFleets.roughlyMarked(
                                        IntStream.range(0, 12)
                                                .mapToObj(Scenario::onClock)
                                                .toList(),
                                        random,
                                        index -> ", goal: " + Json.write(onClock(index + 6)));
                    case GRID_TO_CIRCLE ->
                        "arena: {x: [-4, 4], y: [-4, 4]}\nformation: {shape: circle, radius: 3.5}\n"
                                + TestFleets.roughlyMarked(crazyswarmGrid(), random, index -> "");
                    case DOOR ->
                        """
        arena: {x: [-2.5, 2.5], y: [-1.5, 1.5]}
        obstacles: [{corners: [[-0.05, 0.45], [0.05, 0.45], [0.05, 1.5], [-0.05, 1.5]]}, {corners: [[-0.05, -0.45], [0.05, -0.45], [0.05, -1.5], [-0.05, -1.5]]}]
        """
                                + TestFleets.roughlyMarked(
                                        IntStream.range(0, 8)
                                                .mapToObj(Scenario::byTheDoor)
                                                .toList(),
                                        random,
                                        index -> ", goal: " + Json.write(byTheDoor((index + 4) % 8)));
                    case CLUTTER -> clutter(random);
                    case RAMS, THROWS, RETURNS_NAN, LOOPS ->
                        ARENA
                                + "controller: {source: %s.java}\n"
                                        .formatted(Map.of(
                                                        RAMS,
                                                        "Rams",
                                                        THROWS,
                                                        "Throws",
                                                        RETURNS_NAN,
                                                        "ReturnsNaN",
                                                        LOOPS,
                                                        "Loops")
                                                .get(this))
                                + roughlyMarked(six, random);
                    case MIXED_CHASSIS ->
                        "arena: {x: [-2.2, 2.2], y: [-2.2, 2.2]}\n"
                                + TestFleets.roughlyMarked(
                                        IntStream.range(0, 6)
                                                .mapToObj(index -> Rotation.ofDegrees(60.0 * index)
                                                        .direction()
                                                        .times(1.4))
                                                .toList(),
                                        random,
                                        index -> ", goal: "
                                                + Json.write(Rotation.ofDegrees(60.0 * index)
                                                        .direction()
                                                        .times(-1.4))
                                                + (index == 0
                                                        ? ", chassis: {diameter_m: 0.5, track_m: 0.4, top_speed: 0.12, acceleration: 0.4}"
                                                        : ", chassis: {top_speed: 0.45}"));
                    case BY_LANDMARKS ->
                        ARENA + HEXAGON_SHAPE
                                + "landmarks: [{id: a, at: [-1.6, -1.3]}, {id: b, at: [1.6, -1.3]}, {id: c, at: [0, 1.3]}]\n"
                                + TestFleets.marked(six, index -> null);
                    case BY_ONE_MARK ->
                        ARENA + HEXAGON_SHAPE + TestFleets.marked(six, index -> index == 0 ? six.get(0) : null);
                    case BY_NOTHING -> HEXAGON_SHAPE + TestFleets.marked(six, index -> null);
                    case TWO_ROBOTS ->
                        "formation: {shape: line}\n"
                                + TestFleets.marked(TestFleets.scattered(2, 1, 0.8, random), index -> null);
                    case THIRTY_ROBOTS ->
                        "formation: {shape: grid, spacing: 0.7}\n"
                                + TestFleets.marked(TestFleets.scattered(30, 3.5, 3.5, random), index -> null);
                    case ROW_WITH_WRONG_MARKS ->
                        ARENA + HEXAGON_SHAPE + withWrongMarks(index -> Vector.of(-1.25 + 0.5 * index, -0.8), random);
                    case BLOCK_WITH_WRONG_MARKS ->
                        ARENA
                                + HEXAGON_SHAPE
                                + withWrongMarks(
                                        index ->
                                                Vector.of(-1 + 0.5 * (index % 2), -0.5 + 0.5 * Math.floorDiv(index, 2)),
                                        random);
                    case EVERY_MARK_WRONG ->
                        ARENA + HEXAGON_SHAPE + TestFleets.marked(six, TestFleets.scattered(6, 1.6, 1.3, random)::get);
                    case SURVEYED_PATROL ->
                        "arena: {x: [-3, 3], y: [-2.6, 2.6]}\nlandmarks: [{id: n}, {id: e}, {id: s}, {id: w}]\n"
                                + "world: {landmarks: {n: [0, 2.4], e: [2.8, 0], s: [0, -2.4], w: [-2.8, 0]}}\n"
                                + "formation: {shape: polygon, spacing: 0.6, speed: 0.12, waypoints: ["
                                + "[1.3, 1], [-1.3, 1], [-1.3, -1], [1.3, -1], ".repeat(21) + "[0, 0]]}\n"
                                + TestFleets.marked(six, index -> index == 0 ? six.get(0) : null);
                };
    }

    private static Vector byTheDoor(int index) {
        return Vector.of(index < 4 ? -1.5 : 1.5, -0.75 + 0.5 * (index % 4));
    }

    /** Eight posts and boxes, at least 0.5 m from each other, and twelve robots that start and end anywhere between them. */
    private static String clutter(RandomGenerator random) {
        List<Vector> things = new ArrayList<>();
        while (things.size() < 8) {
            Vector at = Vector.of(random.nextDouble(-2.1, 2.1), random.nextDouble(-1.6, 1.6));
            if (things.stream().allMatch(other -> other.distanceTo(at) > 1.1)) {
                things.add(at);
            } else if (random.nextInt(200) == 0) {
                things.clear();
            }
        }
        List<Vector> starts = between(things, random);
        List<Vector> goals = between(things, random);
        return "arena: {x: [-3, 3], y: [-2.5, 2.5]}\nobstacles:\n"
                + things.stream()
                        .map(at -> {
                            double radius = random.nextDouble(0.15, 0.3);
                            double degrees = random.nextDouble(90);
                            return random.nextBoolean()
                                    ? "  - {at: %s, radius: %s}\n".formatted(Json.write(at), radius)
                                    : "  - {corners: %s}\n"
                                            .formatted(Json.write(IntStream.range(0, 4)
                                                    .mapToObj(corner -> at.plusScaled(
                                                            radius,
                                                            Rotation.ofDegrees(degrees + 90 * corner)
                                                                    .direction()))
                                                    .toList()));
                        })
                        .collect(Collectors.joining())
                + TestFleets.roughlyMarked(starts, random, index -> ", goal: " + Json.write(goals.get(index)));
    }

    private static List<Vector> between(List<Vector> things, RandomGenerator random) {
        List<Vector> places = new ArrayList<>();
        while (places.size() < 12) {
            Vector at = Vector.of(random.nextDouble(-2.7, 2.7), random.nextDouble(-2.2, 2.2));
            if (things.stream().allMatch(thing -> thing.distanceTo(at) > 0.55)
                    && places.stream().allMatch(other -> other.distanceTo(at) > 0.4)) {
                places.add(at);
            }
        }
        return places;
    }

    private static String roughlyMarked(List<Pose> starts, RandomGenerator random) {
        return TestFleets.roughlyMarked(starts.stream().map(Pose::position).toList(), random, index -> "");
    }

    /** Two robots are swapped, or one or two are each turned by 30° or more, or 0.3 to 0.6 m astray. */
    private static String withWrongMarks(IntFunction<Vector> layout, RandomGenerator random) {
        List<Pose> marks = IntStream.range(0, 6)
                .mapToObj(index -> Pose.at(layout.apply(index)))
                .toList();
        List<Pose> starts = new ArrayList<>(marks);
        int one = random.nextInt(6);
        int other = (one + random.nextInt(1, 6)) % 6;
        int kind = random.nextInt(4);
        if (kind == 0) {
            Collections.swap(starts, one, other);
        }
        for (int index : kind == 0 ? List.<Integer>of() : kind == 1 ? List.of(one) : List.of(one, other)) {
            Pose wrong = marks.get(index).turned(Math.toRadians(random.nextDouble(30, 330)));
            for (int tries = random.nextInt(2) * 100; tries > 0; tries--) {
                Pose astray = marks.get(index)
                        .shifted(Rotation.ofDegrees(random.nextDouble(360))
                                .direction()
                                .times(random.nextDouble(0.3, 0.6)));
                if (Math.abs(astray.position().x()) < 1.4
                        && Math.abs(astray.position().y()) < 1.1
                        && starts.stream().allMatch(start -> start.position().distanceTo(astray.position()) > 0.25)) {
                    wrong = astray;
                }
            }
            starts.set(index, wrong);
        }
        return TestFleets.marked(starts, marks::get);
    }

    /** Twice the longest assigned distance at top speed, plus 3 s. */
    public double allowedSeconds(long seed, Outcome outcome) {
        List<RobotSpec> robots = RandomFleet.parse(text(seed)).robots();
        return 3
                + 2
                        * IntStream.range(0, robots.size())
                                .mapToDouble(index -> robots.get(index)
                                        .start()
                                        .position()
                                        .distanceTo(outcome.robots().get(index).goal()))
                                .max()
                                .orElseThrow()
                        / 0.3;
    }

    private static Vector onClock(int hour) {
        return Rotation.ofDegrees(30.0 * hour).direction().times(1.2);
    }

    /** Anywhere in the arena, at least 0.25 m from each other and 0.15 m from the walls. */
    private static List<Vector> inTheHexagonsArena(RandomGenerator random) {
        List<Vector> starts = new ArrayList<>();
        while (starts.size() < 6) {
            Vector start = Vector.of(random.nextDouble(-1.45, 1.45), random.nextDouble(-0.85, 0.85));
            if (starts.stream().allMatch(other -> other.distanceTo(start) >= 0.25)) {
                starts.add(start);
            }
        }
        return starts;
    }

    private static List<Vector> crazyswarmGrid() {
        return Value.parse("grid", TextFile.read(Needs.ROOT.resolve("../shared/data/layouts/allCrazyflies.yaml")))
                .section("crazyflies")
                .list("crazyflies")
                .stream()
                .map(entry -> entry.section("id", "channel", "initialposition", "type")
                        .get("initialposition")
                        .vector()
                        .resized(2))
                .toList();
    }
}
