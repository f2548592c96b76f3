package covey.testing;

import covey.fleet.EstimatorKind;
import covey.fleet.Fleet;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.input.TextFile;
import covey.message.Json;
import covey.score.RobotSnapshot;
import covey.simulation.NetworkConditions;
import covey.simulation.RunLength;
import covey.simulation.Simulation;
import covey.simulation.VirtualNetwork;
import covey.trial.TrialSink;
import java.util.List;
import java.util.stream.IntStream;

/** Measures of the fusion estimator, shared by its tests and its benchmark. */
public final class FusionTrial {

    public static final double CARRIED_SECONDS = 15;

    private FusionTrial() {}

    /** The share of the time that the truth lies in the stated 95% ellipse, while the formation changes every 15 s. */
    public static double inside95(long seed, String more) {
        String script =
                "script: [{at: 15, formation: {shape: line}}, {at: 30, formation: {shape: wedge, at: [1, 0]}}, {at: 45, formation: {shape: grid, at: [-1, 0]}}]\n";
        Simulation simulation = TestFleets.simulation(RandomFleet.parse(TestFleets.six(seed, more + script)), seed);
        return IntStream.rangeClosed(1, 120)
                .boxed()
                .flatMap(tick -> {
                    simulation.run(RunLength.ofSeconds(tick / 2.0), () -> false);
                    return simulation.snapshots().stream();
                })
                .mapToDouble(snapshot -> snapshot.isInside95() ? 1 : 0)
                .average()
                .orElseThrow();
    }

    /** The same share for the paper's sphere with 1° of noise, after 10 s. */
    public static double sphereInside95(long seed) {
        Simulation simulation = sphere(EstimatorKind.FUSION, "sensing: {bearing_noise_deg: 1}", seed);
        simulation.run(RunLength.ofSeconds(10), () -> false);
        return simulation.snapshots().stream()
                .skip(4)
                .mapToDouble(snapshot -> snapshot.isInside95() ? 1 : 0)
                .average()
                .orElseThrow();
    }

    /** Each robot's error, 10 s after r1 is carried 2 m and turned 90°, less the error that the fleet shared before. */
    public static List<Double> errorsAfterCarrying(long seed, String more) {
        Simulation still = TestFleets.simulation(RandomFleet.parse(TestFleets.six(seed, more)), seed);
        still.run(RunLength.ofSeconds(CARRIED_SECONDS), () -> false);
        List<RobotSnapshot> before = still.snapshots();
        Vector shared = Vector.mean(before.stream()
                .map(snapshot ->
                        snapshot.estimate().position().minus(snapshot.truth().position()))
                .toList());
        Vector from = before.get(0).truth().position();
        Vector to = from.plusScaled(2, Rotation.ofDegrees(140).rotate(from.unit()));
        Simulation carried = TestFleets.simulation(
                RandomFleet.parse(TestFleets.six(
                        seed,
                        more
                                + "script: [{at: %s, move: {robot: r1, to: %s, turn_deg: 90}}]\n"
                                        .formatted(CARRIED_SECONDS, Json.write(to)))),
                seed);
        carried.run(RunLength.ofSeconds(CARRIED_SECONDS + 10), () -> false);
        return carried.snapshots().stream()
                .map(snapshot -> snapshot.estimate()
                        .position()
                        .minus(shared)
                        .distanceTo(snapshot.truth().position()))
                .toList();
    }

    /** The final RMSE on the paper's sphere. */
    public static double sphere(EstimatorKind estimator, String more, long exchanges, long seed) {
        return sphere(estimator, more, seed)
                .run(RunLength.ofExchanges(exchanges), () -> false)
                .localizationRmseM();
    }

    private static Simulation sphere(EstimatorKind estimator, String more, long seed) {
        Fleet fleet = RandomFleet.parse(TextFile.read(Needs.ROOT.resolve("examples/paper-localization.yaml")) + more)
                .withEstimator(estimator);
        return new Simulation(fleet, new VirtualNetwork(NetworkConditions.CLEAR, seed), seed, 1, TrialSink.NONE);
    }
}
