package covey.bench;

import static java.util.Objects.requireNonNullElse;

import covey.fleet.WorldPreset;
import covey.geometry.Vector;
import covey.input.Numbers;
import covey.score.Errors;
import covey.score.RobotSnapshot;
import covey.score.RunVerdict;
import covey.simulation.Outcome;
import covey.simulation.RunLength;
import covey.simulation.Simulation;
import covey.testing.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Scenarios over many seeds. Arguments: their names with commas between, the world, how many seeds, and the first. */
public final class SweepBench {
    private static final double LAST_SECONDS = 300;

    /** A fleet that has been at its places for this long, with no more to do, is not run further. */
    private static final int STILL_SECONDS = 5;

    /** For a long run, the share inside the 95% region and the error after alignment are those of its last five minutes. */
    private record Run(long seed, Outcome outcome, double inside95, double rmseMetres, double alignedMetres) {}

    private SweepBench() {}

    public static void main(String[] arguments) {
        WorldPreset world = WorldPreset.valueOf(arguments[1].toUpperCase(Locale.ROOT));
        long first = Long.parseLong(arguments[3]);
        for (String name : arguments[0].split(",")) {
            Scenario scenario = Scenario.valueOf(name.toUpperCase(Locale.ROOT));
            List<Run> runs = LongStream.range(first, first + Long.parseLong(arguments[2]))
                    .parallel()
                    .mapToObj(seed -> run(scenario, seed, world))
                    .toList();
            System.out.printf(
                    "%s %s: %s%n  located %s s; settled after that %s s; goal RMSE %s m; closest %s m%n  localization RMSE %.3f m, aligned %s m; inside_95 %.3f; messages %s%n",
                    name,
                    arguments[1],
                    runs.stream()
                            .collect(Collectors.groupingBy(
                                    run -> run.outcome.verdict().word(), TreeMap::new, Collectors.counting())),
                    spread(runs, run -> run.outcome.locatedSeconds()),
                    spread(
                            runs,
                            run -> run.outcome.settledSeconds() == null || run.outcome.locatedSeconds() == null
                                    ? null
                                    : run.outcome.settledSeconds() - run.outcome.locatedSeconds()),
                    spread(runs, run -> run.outcome.verdict() == RunVerdict.REACHED ? run.outcome.goalRmseM() : null),
                    spread(runs, run -> run.outcome.minSeparationM()),
                    Math.sqrt(runs.stream()
                            .mapToDouble(run -> run.rmseMetres * run.rmseMetres)
                            .filter(Double::isFinite)
                            .average()
                            .orElse(0)),
                    spread(runs, run -> run.alignedMetres),
                    runs.stream()
                            .mapToDouble(Run::inside95)
                            .filter(Double::isFinite)
                            .average()
                            .orElse(0),
                    spread(runs, run -> run.outcome.messagesPerRobotPerS()));
            runs.stream()
                    .filter(run -> run.outcome.verdict() != RunVerdict.REACHED
                            && !run.outcome.verdictDetail().matches(".*(its controller|no goal).*"))
                    .limit(6)
                    .forEach(run -> System.out.printf(
                            "  seed %d %s: %.200s%n",
                            run.seed, run.outcome.verdict().word(), run.outcome.verdictDetail()));
        }
    }

    /** The RMSE pools every second from when all are located. */
    private static Run run(Scenario scenario, long seed, WorldPreset world) {
        Simulation simulation = scenario.simulation(seed, world);
        boolean isLong = scenario.seconds > 2 * LAST_SECONDS;
        List<RobotSnapshot> samples = new ArrayList<>();
        Outcome outcome = null;
        int stillSeconds = 0;
        for (double seconds = isLong ? scenario.seconds - LAST_SECONDS : 1;
                seconds <= scenario.seconds && stillSeconds < STILL_SECONDS;
                seconds++) {
            outcome = simulation.run(RunLength.ofSeconds(seconds), () -> false);
            stillSeconds = outcome.verdict() == RunVerdict.REACHED && scenario != Scenario.THREE_FORMATIONS && !isLong
                    ? stillSeconds + 1
                    : 0;
            samples.addAll(outcome.locatedSeconds() == null ? List.of() : simulation.snapshots());
        }
        List<Vector> estimates =
                samples.stream().map(sample -> sample.estimate().position()).toList();
        List<Vector> truths =
                samples.stream().map(sample -> sample.truth().position()).toList();
        return new Run(
                seed,
                outcome,
                isLong
                        ? samples.stream().filter(RobotSnapshot::isInside95).count() / (double) samples.size()
                        : requireNonNullElse(outcome.inside95(), Double.NaN),
                Errors.rmse(estimates, truths),
                samples.isEmpty() ? Double.NaN : Errors.rmseAfterAlignment(estimates, truths));
    }

    /** The least, the median and the most. */
    private static String spread(List<Run> runs, Function<Run, Double> figure) {
        List<Double> values = runs.stream()
                .map(figure)
                .filter(value -> value != null && Double.isFinite(value))
                .sorted()
                .toList();
        return values.isEmpty()
                ? "-"
                : Stream.of(0, values.size() / 2, values.size() - 1)
                        .map(index -> Numbers.brief(values.get(index)))
                        .collect(Collectors.joining("/"));
    }
}
