package covey.bench;

import static java.util.Objects.requireNonNullElse;

import covey.testing.Fuzz;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Fuzzes each parser for a number of seeds, 20,000 by default, and prints one failure of each kind. */
public final class FuzzBench {
    private FuzzBench() {}

    public static void main(String[] arguments) {
        for (Fuzz input : arguments.length > 1 ? List.of(Fuzz.valueOf(arguments[1])) : List.of(Fuzz.values())) {
            long seeds = (arguments.length > 0 ? Long.parseLong(arguments[0]) : 20_000)
                    / (input == Fuzz.MESSAGES || input == Fuzz.BOOT_FILES ? 10 : input == Fuzz.PYTHON ? 50 : 1);
            Map<String, String> failures = new ConcurrentSkipListMap<>();
            LongStream.range(0, seeds).parallel().forEach(seed -> {
                try {
                    input.run(seed);
                } catch (AssertionError e) {
                    failures.putIfAbsent(
                            Stream.of(requireNonNullElse(e.getCause(), e).getStackTrace())
                                    .map(String::valueOf)
                                    .filter(frame -> frame.startsWith("covey"))
                                    .limit(3)
                                    .toList()
                                    .toString(),
                            e.getMessage());
                }
            });
            System.out.printf("%s: %d seeds, %d kinds of failure%n", input, seeds, failures.size());
            failures.forEach((place, failure) -> System.out.println("  " + failure + "\n    " + place));
        }
    }
}
