package covey.bench;

import static java.util.Objects.requireNonNullElse;

import covey.fleet.EstimatorKind;
import covey.fleet.WorldPreset;
import covey.geometry.Statistics;
import covey.score.RunVerdict;
import covey.testing.FaultTrial;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The fault trials over many seeds. Arguments: their names with commas between, the world, how many seeds, the first, and perhaps the estimator. */
public final class IntegrityBench {
    private static final double NAMED_METRES = 0.4;

    private IntegrityBench() {}

    public static void main(String[] arguments) {
        WorldPreset world = WorldPreset.valueOf(arguments[1].toUpperCase(Locale.ROOT));
        EstimatorKind estimator = arguments.length > 4
                ? EstimatorKind.valueOf(arguments[4].toUpperCase(Locale.ROOT))
                : EstimatorKind.FUSION;
        long first = Long.parseLong(arguments[3]);
        for (String name : arguments[0].split(",")) {
            FaultTrial trial = FaultTrial.valueOf(name.toUpperCase(Locale.ROOT));
            List<FaultTrial.Run> runs = LongStream.range(first, first + Long.parseLong(arguments[2]))
                    .parallel()
                    .mapToObj(seed -> trial.run(seed, world, estimator))
                    .toList();
            List<FaultTrial.Run> far = runs.stream()
                    .filter(run -> run.drawn().metres() >= NAMED_METRES)
                    .toList();
            System.out.printf(
                    "%s %s: %s; inside_95 %.3f; located in %.1f s; something named in %d, at the end in %d%s%n",
                    name,
                    arguments[1],
                    runs.stream()
                            .collect(Collectors.groupingBy(
                                    run -> run.outcome().verdict().word(), TreeMap::new, Collectors.counting())),
                    runs.stream()
                            .flatMap(run -> Stream.ofNullable(run.outcome().inside95()))
                            .mapToDouble(share -> share)
                            .average()
                            .orElse(Double.NaN),
                    Statistics.median(runs.stream()
                            .mapToDouble(
                                    run -> requireNonNullElse(run.outcome().locatedSeconds(), FaultTrial.SECONDS))),
                    runs.stream().filter(run -> !run.everNamed().isEmpty()).count(),
                    runs.stream().filter(run -> !run.named().isEmpty()).count(),
                    far.isEmpty()
                            ? ""
                            : "; the landmark alone in "
                                    + far.stream()
                                            .filter(IntegrityBench::namesTheCulprit)
                                            .count() + " of " + far.size());
            runs.stream()
                    .filter(run -> run.outcome().verdict() != RunVerdict.REACHED
                            || (far.contains(run) && !namesTheCulprit(run))
                            || (trial == FaultTrial.NOTHING && !run.everNamed().isEmpty()))
                    .limit(8)
                    .forEach(run -> System.out.printf(
                            "  seed %d, %.2f m, named %s of %s, %s: %.110s%n",
                            run.seed(),
                            run.drawn().metres(),
                            run.named(),
                            run.everNamed(),
                            run.outcome().verdict().word(),
                            run.outcome().verdictDetail()));
        }
    }

    private static boolean namesTheCulprit(FaultTrial.Run run) {
        return run.named().equals(Set.of(run.drawn().culprit()));
    }
}
