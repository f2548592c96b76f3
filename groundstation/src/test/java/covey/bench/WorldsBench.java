package covey.bench;

import static java.util.Objects.requireNonNullElse;

import covey.fleet.Fleet;
import covey.geometry.Vector;
import covey.provision.FleetFolder;
import covey.score.Errors;
import covey.score.RunVerdict;
import covey.simulation.Network;
import covey.simulation.NetworkConditions;
import covey.simulation.Outcome;
import covey.simulation.RunLength;
import covey.simulation.Simulation;
import covey.simulation.VirtualNetwork;
import covey.testing.RandomFleet;
import covey.testing.Scenario;
import covey.testing.Trouble;
import covey.testing.UnlistedBox;
import covey.trial.TrialSink;
import covey.world.Mujoco;
import covey.world.World;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** The same trials in the fast world and in MuJoCo. Arguments: their names with commas between, the world (virtual or mujoco), how many seeds, and the first. */
public final class WorldsBench {
    /** A fleet that has been at its places for this long is not run further. */
    private static final int STILL_SECONDS = 2;

    private static final double ARRIVED_METRES = 0.1;
    private static final int LONGEST_SECONDS = 90;

    private record Run(long seed, Outcome outcome, double formedSeconds, double rmseMetres, double worstMetres) {}

    private WorldsBench() {}

    public static void main(String[] arguments) {
        Mujoco mujoco = arguments[1].equals("mujoco") ? Mujoco.fromEnvironment(null) : null;
        long first = Long.parseLong(arguments[3]);
        for (String name : arguments[0].split(",")) {
            List<Run> runs = LongStream.range(first, first + Long.parseLong(arguments[2]))
                    .parallel()
                    .mapToObj(seed -> run(fleet(name, seed), seed, mujoco))
                    .toList();
            System.out.printf(
                    "%s on %s: %s%n  medians: located %.1f s, formed %.1f s after that, localization RMSE %.3f m%n  inside_95 mean %.3f, least %.3f; closest %.3f m; all within 0.1 m in %d; longest push %.2f s%n",
                    name,
                    arguments[1],
                    runs.stream()
                            .collect(Collectors.groupingBy(
                                    run -> run.outcome.verdict().word(), Collectors.counting())),
                    median(runs, run -> requireNonNullElse(run.outcome.locatedSeconds(), Double.NaN)),
                    median(runs, Run::formedSeconds),
                    median(runs, Run::rmseMetres),
                    runs.stream()
                            .mapToDouble(run -> requireNonNullElse(run.outcome.inside95(), Double.NaN))
                            .filter(Double::isFinite)
                            .average()
                            .orElse(Double.NaN),
                    runs.stream()
                            .mapToDouble(run -> requireNonNullElse(run.outcome.inside95(), Double.NaN))
                            .min()
                            .orElseThrow(),
                    runs.stream()
                            .mapToDouble(run -> run.outcome.minSeparationM())
                            .min()
                            .orElseThrow(),
                    runs.stream()
                            .filter(run -> run.worstMetres <= ARRIVED_METRES)
                            .count(),
                    runs.stream()
                            .mapToDouble(run -> requireNonNullElse(run.outcome.longestPushS(), 0.0))
                            .max()
                            .orElseThrow());
            runs.stream()
                    .filter(run -> Double.isNaN(run.formedSeconds)
                            || requireNonNullElse(run.outcome.longestPushS(), 0.0) > 1.5
                            || (run.outcome.verdict() != RunVerdict.REACHED
                                    && !(name.equals("unlisted_box")
                                            && run.outcome.verdictDetail().contains("not in the file"))))
                    .forEach(run -> System.out.printf(
                            "  seed %d, %.2f m out, pushed %s s: %.200s%n",
                            run.seed, run.worstMetres, run.outcome.longestPushS(), run.outcome.verdictDetail()));
        }
    }

    private static Fleet fleet(String name, long seed) {
        return switch (name) {
            case "wrong_landmark" -> FleetFolder.readFleet(Trouble.fleet("wrong-landmark"));
            case "lidar" -> RandomFleet.parse(UnlistedBox.withLidarAndWalker(seed));
            case "unlisted_box" -> RandomFleet.parse(UnlistedBox.text(seed));
            default ->
                RandomFleet.parse(
                        Scenario.valueOf(name.toUpperCase(Locale.ROOT)).text(seed));
        };
    }

    /** It has formed once every robot believes itself within 0.08 m of its place. The RMSE pools every quarter of a second from when all are located. */
    private static Run run(Fleet fleet, long seed, Mujoco mujoco) {
        List<World> made = new ArrayList<>();
        try (Network network = new VirtualNetwork(
                new NetworkConditions(0, 0, NetworkConditions.usualDelaySeconds(fleet.rules())), ~seed)) {
            Simulation simulation = new Simulation(fleet, network, seed, 1, TrialSink.NONE, worldSeed -> {
                made.add(new World(fleet, worldSeed, mujoco));
                return made.get(0);
            });
            List<Double> squares = new ArrayList<>();
            double formedSeconds = Double.NaN;
            Outcome outcome = null;
            for (double seconds = 0.25;
                    seconds <= LONGEST_SECONDS && !(seconds > formedSeconds + STILL_SECONDS);
                    seconds += 0.25) {
                outcome = simulation.run(RunLength.ofSeconds(seconds), () -> false);
                if (outcome.locatedSeconds() != null) {
                    List<Vector> estimates = outcome.robots().stream()
                            .map(Outcome.RobotOutcome::estimate)
                            .toList();
                    List<Vector> truths = outcome.robots().stream()
                            .map(Outcome.RobotOutcome::position)
                            .toList();
                    squares.add(Math.pow(
                            fleet.hasFrame()
                                    ? Errors.rmse(estimates, truths)
                                    : Errors.rmseAfterAlignment(estimates, truths),
                            2));
                    boolean formed = outcome.robots().stream()
                            .allMatch(robot ->
                                    robot.goal() != null && robot.estimate().distanceTo(robot.goal()) < 0.08);
                    formedSeconds = !formed ? Double.NaN : Double.isNaN(formedSeconds) ? seconds : formedSeconds;
                }
            }
            return new Run(
                    seed,
                    outcome,
                    formedSeconds - requireNonNullElse(outcome.locatedSeconds(), 0.0),
                    Math.sqrt(squares.stream()
                            .mapToDouble(square -> square)
                            .average()
                            .orElse(Double.NaN)),
                    fleet.hasFrame()
                            ? outcome.robots().stream()
                                    .mapToDouble(robot -> robot.position().distanceTo(robot.goal()))
                                    .max()
                                    .orElseThrow()
                            : outcome.goalRmseM());
        } finally {
            made.forEach(World::close);
        }
    }

    private static double median(List<Run> runs, ToDoubleFunction<Run> figure) {
        double[] values = runs.stream().mapToDouble(figure).sorted().toArray();
        return (values[values.length / 2] + values[(values.length - 1) / 2]) / 2;
    }
}
