package covey.bench;

import covey.campaign.CampaignRun;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The fault campaign. Arguments: how many seeds, and the first. It prints each that fails. */
public final class CampaignBench {
    private CampaignBench() {}

    public static void main(String[] arguments) {
        long seeds = arguments.length > 0 ? Long.parseLong(arguments[0]) : 10_000;
        long first = arguments.length > 1 ? Long.parseLong(arguments[1]) : 0;
        Map<String, Map<String, Long>> endings = new ConcurrentSkipListMap<>();
        // Seeds differ widely in cost, so each task takes the next one. A range would be split among the cores only
        // once.
        AtomicLong next = new AtomicLong(first);
        long failed = IntStream.range(0, Runtime.getRuntime().availableProcessors())
                .parallel()
                .mapToObj(core -> LongStream.iterate(
                        next.getAndIncrement(), seed -> seed < first + seeds, seed -> next.getAndIncrement()))
                .flatMapToLong(taken -> taken)
                .filter(seed -> {
                    CampaignRun run = new CampaignRun(seed, CampaignRun.Bug.NONE);
                    Optional<String> failure = run.run();
                    String ending = failure.map(text -> "broken: " + text.replaceFirst("(?s).*? s, (\\w+):.*", "$1"))
                            .orElseGet(run::outcome);
                    Stream.of("all", run.group())
                            .forEach(group -> endings.computeIfAbsent(group, unused -> new ConcurrentSkipListMap<>())
                                    .merge(ending, 1L, Long::sum));
                    if (failure.isPresent() || !run.outcome().equals("reached")) {
                        System.out.println(failure.orElseGet(run::describe));
                    }
                    return failure.isPresent();
                })
                .count();
        endings.forEach((group, counts) -> System.out.println(group + ": " + counts));
        System.out.printf("%d of %d seeds kept every promise%n", seeds - failed, seeds);
        System.exit(failed == 0 ? 0 : 1);
    }
}
