package covey.bench;

import covey.link.LiveLoop;
import covey.reference.EstimatedError;
import covey.reference.Reference;
import covey.storage.SafeFiles;
import covey.testing.LoggedRun;
import covey.testing.RandomFleet;
import covey.testing.Scenario;
import covey.testing.TestFleets;
import covey.trial.TrialReader;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * {@code covey score} in the typical world. Arguments: how many seeds of six robots in three formations, and the first; or "scale" and
 * pairs of robots and seconds, like 50x3600.
 */
public final class ScoreBench {
    private ScoreBench() {}

    public static void main(String[] arguments) throws IOException {
        Path folder = Files.createTempDirectory("covey-bench");
        if (arguments[0].equals("scale")) {
            Stream.of(arguments)
                    .skip(1)
                    .forEach(size -> scale(
                            folder.resolve(size + ".db"),
                            Integer.parseInt(size.split("x")[0]),
                            Integer.parseInt(size.split("x")[1])));
        } else {
            long seeds = Long.parseLong(arguments[0]);
            long first = Long.parseLong(arguments[1]);
            accuracy(folder, "fusion", text -> text, first, seeds);
            accuracy(folder, "gossip", text -> text.replace("fusion", "gossip"), first, seeds);
            accuracy(
                    folder,
                    "fusion, exact landmarks",
                    text -> text.replaceAll("id: ([nesw]),", "id: $1, std_m: 0.002,")
                            + "world: {landmarks: {n: [0, 1.8], e: [2.2, 0], s: [0, -1.8], w: [-2.2, 0]}}\n",
                    first,
                    seeds);
        }
        SafeFiles.delete(folder);
    }

    private static EstimatedError score(Path log) {
        try (TrialReader trial = new TrialReader(log)) {
            return EstimatedError.of(trial, Reference.of(trial, share -> {}));
        }
    }

    private static void accuracy(Path folder, String name, UnaryOperator<String> change, long first, long seeds) {
        List<EstimatedError> runs = LongStream.range(first, first + seeds)
                .parallel()
                .mapToObj(seed -> score(LoggedRun.write(
                        folder.resolve(name + seed + ".db"),
                        RandomFleet.parse(change.apply(Scenario.THREE_FORMATIONS.text(seed))),
                        seed,
                        Scenario.THREE_FORMATIONS.seconds)))
                .toList();
        Function<ToDoubleFunction<EstimatedError>, Double> pooled = figure -> Math.sqrt(runs.stream()
                .mapToDouble(run -> Math.pow(figure.applyAsDouble(run), 2))
                .average()
                .orElseThrow());
        System.out.printf(
                "%s, within 25%%: %d of %d; pooled: estimated %.4f m, measured %.4f; the reference states %.4f and has %.4f%n",
                name,
                runs.stream()
                        .filter(run -> Math.abs(run.estimatedRmseM() / run.rmseM() - 1) <= 0.25)
                        .count(),
                seeds,
                pooled.apply(EstimatedError::estimatedRmseM),
                pooled.apply(EstimatedError::rmseM),
                pooled.apply(EstimatedError::referenceStdM),
                pooled.apply(EstimatedError::referenceRmseM));
    }

    private static void scale(Path log, int robots, int seconds) {
        LoggedRun.write(log, TestFleets.grid(robots, 2, 0.3 * seconds, "safety: {max_std_m: 1000}\n"), 0, seconds);
        System.gc();
        List<MemoryPoolMXBean> pools = ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP)
                .toList();
        pools.forEach(MemoryPoolMXBean::resetPeakUsage);
        DoubleSupplier clock = LiveLoop.monotonicClock();
        EstimatedError error = score(log);
        System.out.printf(
                "%d robots, %d s: %.1f s, peak heap %.0f MB; estimated %.3f m, measured %.3f%n",
                robots,
                seconds,
                clock.getAsDouble(),
                pools.stream().mapToLong(pool -> pool.getPeakUsage().getUsed()).sum() / 1e6,
                error.estimatedRmseM(),
                error.rmseM());
    }
}
