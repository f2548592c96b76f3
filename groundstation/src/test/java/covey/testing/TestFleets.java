package covey.testing;

import covey.fleet.EstimatorKind;
import covey.fleet.Fleet;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.message.Json;
import covey.simulation.NetworkConditions;
import covey.simulation.Simulation;
import covey.simulation.VirtualNetwork;
import covey.trial.TrialSink;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Builds the fleets of the tests and benchmarks, and their simulations. {@link Scenario} and {@link FaultTrial} name some. */
public final class TestFleets {
    public static final double LOSS = 0.1;
    public static final String LANDMARKS =
            "landmarks: [{id: a, at: [2.5, 0]}, {id: b, at: [-2.5, 0]}, {id: c, at: [0, 2]}, {id: d, at: [0, -2]}, {id: e, at: [2.2, 1.8]}, {id: f, at: [-2.2, -1.8]}]\n";

    private static final double SPACING_METRES = 0.8;

    private TestFleets() {}

    /** How a file for wheeled robots begins. */
    public static String onWheels(EstimatorKind estimator) {
        return "task: formation\nmodel: romi\nestimator: " + estimator.name().toLowerCase(Locale.ROOT) + "\n";
    }

    /** Each faces anywhere, and believes itself up to 5 cm off on each axis, and 5°. */
    public static String roughlyMarked(List<Vector> starts, RandomGenerator random, IntFunction<String> extra) {
        StringBuilder text = new StringBuilder("robots:\n");
        for (int index = 0; index < starts.size(); index++) {
            double heading = random.nextDouble(-180, 180);
            Vector estimate =
                    starts.get(index).plus(Vector.of(random.nextDouble(-0.05, 0.05), random.nextDouble(-0.05, 0.05)));
            text.append("  - {id: r%d, start: %s, heading_deg: %s, estimate: %s, estimate_heading_deg: %s%s}\n"
                    .formatted(
                            index + 1,
                            Json.write(starts.get(index)),
                            heading,
                            Json.write(estimate),
                            heading + random.nextDouble(-5, 5),
                            extra.apply(index)));
        }
        return text.toString();
    }

    /** Without a mark, a robot is told nothing. */
    public static String marked(List<Pose> starts, IntFunction<Pose> marks) {
        StringBuilder text = new StringBuilder("robots:\n");
        for (int index = 0; index < starts.size(); index++) {
            Pose mark = marks.apply(index);
            text.append("  - {id: r%d, start: %s, heading_deg: %s, estimate: %s}\n"
                    .formatted(
                            index + 1,
                            Json.write(starts.get(index).position()),
                            Math.toDegrees(starts.get(index).heading().radians()),
                            mark == null
                                    ? "unknown"
                                    : Json.write(mark.position()) + ", estimate_heading_deg: "
                                            + Math.toDegrees(mark.heading().radians())));
        }
        return text.toString();
    }

    /** At least 0.25 m from each other and 0.2 m from the edge of a rectangle, facing any way. */
    public static List<Pose> scattered(int count, double halfWidth, double halfHeight, RandomGenerator random) {
        List<Pose> poses = new ArrayList<>();
        while (poses.size() < count) {
            Vector place = Vector.of(
                    (halfWidth - 0.2) * random.nextDouble(-1, 1), (halfHeight - 0.2) * random.nextDouble(-1, 1));
            if (poses.stream().allMatch(other -> other.position().distanceTo(place) >= 0.25)) {
                poses.add(new Pose(place, Rotation.ofDegrees(random.nextDouble(360))));
            }
        }
        return poses;
    }

    /** Six wheeled robots that make a circle. */
    public static String six(long seed, String more) {
        List<Vector> starts = IntStream.range(0, 6)
                .mapToObj(index -> Vector.of(index % 3 - 1, index < 3 ? -0.6 : 0.6))
                .toList();
        return onWheels(EstimatorKind.FUSION) + "formation: {shape: circle, radius: 0.6}\n" + more
                + roughlyMarked(starts, new SplittableRandom(seed), index -> "");
    }

    /** Wheeled robots with fusion, in a square grid. Each has its goal 100 m ahead, so all drive for the whole of a benchmark. */
    public static Fleet marching(int robots, double rateHz) {
        return grid(robots, rateHz, 100, "");
    }

    /** The same grid with goals this far ahead, and more keys. With NaN, it has no goals. */
    public static Fleet grid(int robots, double rateHz, double aheadMetres, String more) {
        int columns = (int) Math.ceil(Math.sqrt(robots));
        return RandomFleet.parse(onWheels(EstimatorKind.FUSION) + "name: crowd\nrate_hz: " + rateHz
                + "\n" + more + "robots:\n"
                + IntStream.range(0, robots)
                        .mapToObj(index -> {
                            Vector start = Vector.of(index % columns, Math.floorDiv(index, columns))
                                    .times(SPACING_METRES);
                            return "  - {id: r%d, start: %s%s}\n"
                                    .formatted(
                                            index + 1,
                                            Json.write(start),
                                            Double.isNaN(aheadMetres)
                                                    ? ""
                                                    : ", goal: " + Json.write(start.plus(Vector.of(aheadMetres, 0))));
                        })
                        .collect(Collectors.joining()));
    }

    public static Simulation simulation(Fleet fleet, long seed) {
        return simulation(fleet, seed, TrialSink.NONE);
    }

    public static Simulation simulation(Fleet fleet, long seed, TrialSink journal) {
        return new Simulation(
                fleet,
                new VirtualNetwork(
                        new NetworkConditions(LOSS, 0, NetworkConditions.usualDelaySeconds(fleet.rules())), ~seed),
                seed,
                1,
                journal);
    }
}
