package covey.sweep;

import com.fasterxml.jackson.databind.node.ObjectNode;
import covey.message.Json;
import covey.station.RefusedException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes the runs that a journal lacks, on all cores. */
public final class SweepRunner {
    /** One combination, ready to give the row of any of its runs, by that run's number. */
    public record Prepared(@Nullable IntFunction<ObjectNode> run, String refusal) {}

    private SweepRunner() {}

    /** False if it was interrupted. Each core takes the next run, so only the latest few combinations are held. */
    public static boolean runAll(
            SweepPlan plan,
            SweepJournal journal,
            IntPredicate wanted,
            Function<Map<String, String>, Prepared> preparer,
            BooleanSupplier interrupted,
            Runnable progress) {
        AtomicInteger next = new AtomicInteger();
        Map<Integer, Prepared> prepared = new ConcurrentHashMap<>();
        IntStream.range(0, Runtime.getRuntime().availableProcessors())
                .parallel()
                .forEach(core -> {
                    for (int run = next.getAndIncrement();
                            run < plan.total() && !interrupted.getAsBoolean();
                            run = next.getAndIncrement()) {
                        int combination = run / plan.runs();
                        prepared.keySet().removeIf(earlier -> earlier < combination - 1);
                        if (!wanted.test(run)) {
                            continue;
                        }
                        if (!journal.has(run)) {
                            ObjectNode row = rowOf(
                                    prepared.computeIfAbsent(
                                            combination, each -> preparer.apply(plan.settingsOf(each))),
                                    plan,
                                    run);
                            if (row != null && !interrupted.getAsBoolean()) {
                                journal.put(run, row);
                            }
                        }
                        progress.run();
                    }
                });
        return !interrupted.getAsBoolean();
    }

    /** Null for all but the first run of a combination that is refused. */
    private static @Nullable ObjectNode rowOf(Prepared prepared, SweepPlan plan, int run) {
        int index = run % plan.runs();
        ObjectNode refused = Json.MAPPER.createObjectNode().put("verdict", SweepResults.REFUSED);
        if (prepared.run == null) {
            return index == 0 ? refused.put("verdict_detail", prepared.refusal) : null;
        }
        long seed = plan.seedOf(run);
        try {
            ObjectNode row = prepared.run.apply(run).put("seed", seed);
            return index < SweepPlan.MOST_CURVED_RUNS ? row : row.without(SweepJournal.CURVES);
        } catch (RefusedException e) {
            return refused.put("verdict_detail", e.getMessage()).put("seed", seed);
        }
    }
}
