package covey.testing;

import covey.fleet.EstimatorKind;
import covey.fleet.WorldPreset;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.message.Json;
import covey.score.RunVerdict;
import covey.simulation.Outcome;
import covey.simulation.RunLength;
import covey.simulation.Simulation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Three robots go round an obstacle to a circle and come back, among three to six landmarks, while one thing is wrong. */
public enum FaultTrial {
    NOTHING,
    WRONG_LANDMARK,
    KICKED_LANDMARK,
    SLIP,
    SLIP_WITHOUT_GYRO,
    LARGE_WHEELS,
    SMALL_WHEELS,
    DRIFTING_GYRO,
    LATE_CAMERA;

    public static final double SECONDS = 80;

    private static final List<Vector> POSTS = List.of(
            Vector.of(-2.3, 1.3),
            Vector.of(2.3, 1.3),
            Vector.of(2.3, -1.3),
            Vector.of(-2.3, -1.3),
            Vector.of(0, 1.35),
            Vector.of(0, -1.35));

    /** The culprit is the id that is to be named, if there is one. The distance is a landmark's from its {@code at}. */
    public record Drawn(String text, String culprit, double metres) {}

    public Drawn draw(long seed, EstimatorKind estimator) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        List<Vector> posts = new ArrayList<>(POSTS);
        Collections.shuffle(posts, random);
        List<Vector> placed = posts.subList(0, random.nextInt(3, 7));
        Vector moved = Stream.generate(() -> placed.get(0)
                        .plusScaled(
                                random.nextDouble(0.2, 2),
                                Rotation.ofDegrees(random.nextDouble(360)).direction()))
                .filter(to -> isByAWall(to) && placed.stream().skip(1).allMatch(other -> other.distanceTo(to) > 0.3))
                .findFirst()
                .orElseThrow();
        String robot = "r" + random.nextInt(1, 4);
        String landmark = "landmarks: {m0: %s}".formatted(Json.write(moved));
        String slip = "{at: %s, slip: {robot: %s, wheel: %s, seconds: %s}}, "
                .formatted(
                        random.nextDouble(8, 16),
                        robot,
                        List.of("left", "right", "both").get(random.nextInt(3)),
                        random.nextDouble(0.5, 3));
        String step = switch (this) {
            case KICKED_LANDMARK -> "{at: %s, world: {%s}}, ".formatted(random.nextDouble(8, 25), landmark);
            case SLIP, SLIP_WITHOUT_GYRO -> slip;
            default -> "";
        };
        String fault = switch (this) {
            case WRONG_LANDMARK -> "world: {%s}\n".formatted(landmark);
            case SLIP_WITHOUT_GYRO -> "sensing: {heading: none}\n";
            case LARGE_WHEELS -> "world: {chassis: {wheel_diameter_m: 0.0805}}\n";
            case SMALL_WHEELS -> "world: {chassis: {wheel_diameter_m: 0.0595}}\n";
            case DRIFTING_GYRO -> "world: {sensing: {gyro_drift_deg_per_min: 120}}\n";
            case LATE_CAMERA -> "world: {sensing: {delay_s: 0.28}}\n";
            default -> "";
        };
        String text = TestFleets.onWheels(estimator)
                + """
                arena: {x: [-2.5, 2.5], y: [-1.5, 1.5]}
                obstacles: [{at: [0, 0.2], radius: 0.2}]
                landmarks: %s
                formation: {shape: circle, radius: 0.5, at: [1.3, 0]}
                script: [%s{at: 40, formation: {shape: circle, radius: 0.5, at: [-1.3, 0]}}]
                """.formatted(
                        IntStream.range(0, placed.size())
                                .mapToObj(index -> "{id: m%d, at: %s}".formatted(index, Json.write(placed.get(index))))
                                .toList(),
                        step)
                + fault
                + TestFleets.roughlyMarked(
                        List.of(Vector.of(-1.7, 0.5), Vector.of(-1.7, 0), Vector.of(-1.7, -0.5)), random, index -> "");
        boolean ofLandmark = this == WRONG_LANDMARK || this == KICKED_LANDMARK;
        return new Drawn(text, ofLandmark ? "m0" : null, ofLandmark ? moved.distanceTo(placed.get(0)) : 0);
    }

    /** Inside the arena, and off the robots' marks, places and ways. */
    private static boolean isByAWall(Vector point) {
        return Math.abs(point.x()) < 2.5
                && Math.abs(point.y()) < 1.5
                && (Math.abs(point.x()) > 2.2 || Math.abs(point.y()) > 1);
    }

    /** A run, with all that was named at its end, and all that was ever named. */
    public record Run(long seed, Drawn drawn, Outcome outcome, Set<String> named, Set<String> everNamed) {}

    public Run run(long seed, WorldPreset world, EstimatorKind estimator) {
        Drawn drawn = draw(seed, estimator);
        Simulation simulation =
                TestFleets.simulation(RandomFleet.parse(drawn.text).withWorld(world), seed);
        Set<String> everNamed = new TreeSet<>();
        int reachedSeconds = 0;
        for (int seconds = 1; ; seconds++) {
            Outcome outcome = simulation.run(RunLength.ofSeconds(seconds), () -> false);
            Set<String> named = new TreeSet<>(outcome.suspects());
            everNamed.addAll(named);
            reachedSeconds = seconds > 41 && outcome.verdict() == RunVerdict.REACHED ? reachedSeconds + 1 : 0;
            if (seconds >= SECONDS || reachedSeconds == 5) {
                return new Run(seed, drawn, outcome, named, everNamed);
            }
        }
    }
}
