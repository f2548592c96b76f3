package covey.sweep;

import covey.input.BadInputException;
import covey.input.Numbers;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The runs of a sweep, numbered with the seed changing fastest, and then the last key. */
public record SweepPlan(List<Varied> varied, long firstSeed, int runs) {
    public static final int MOST_RUNS = 1_000_000;

    /** A combination's curves are those of its first runs, so that memory does not grow with their number. */
    static final int MOST_CURVED_RUNS = 1000;

    private static final int MOST_CURVE_STEPS = 100;
    private static final int LEAST_CURVE_STEPS = 4;
    private static final int CURVE_STEPS_IN_ALL = 20_000;

    /** A key, and its values as they were typed. */
    public record Varied(String key, List<String> values) {}

    /** From words like {@code loss=0,0.1} and {@code gains.alpha=0.1:0.5:0.1}. */
    public static SweepPlan of(List<String> words, long firstSeed, int runs) {
        List<Varied> varied = new ArrayList<>();
        double total = runs;
        for (String word : words) {
            String[] parts = word.split("=", 2);
            if (parts.length < 2 || parts[0].isBlank() || parts[1].isBlank()) {
                throw new BadInputException("--vary " + word + " has no values. Write KEY=A,B,C or KEY=FROM:TO:STEP.");
            }
            String key = parts[0].strip();
            if (varied.stream().anyMatch(earlier -> earlier.key.equalsIgnoreCase(key))) {
                throw new BadInputException(key + " is varied twice. Give all of its values in one --vary.");
            }
            varied.add(new Varied(
                    key,
                    split(parts[1]).stream()
                            .flatMap(item -> expand(key, item))
                            .distinct()
                            .toList()));
            total *= varied.get(varied.size() - 1).values.size();
            requireFew(total);
        }
        requireFew(total);
        return new SweepPlan(varied, firstSeed, runs);
    }

    private static void requireFew(double runs) {
        if (runs > MOST_RUNS) {
            throw new BadInputException("That is more than a million runs. Give fewer values, or fewer --runs.");
        }
    }

    /** At the commas that no brackets hold. */
    private static List<String> split(String text) {
        List<String> items = new ArrayList<>();
        int depth = 0;
        int start = 0;
        for (int index = 0; index <= text.length(); index++) {
            char next = index < text.length() ? text.charAt(index) : ',';
            depth += "[{".indexOf(next) >= 0 ? 1 : "]}".indexOf(next) >= 0 ? -1 : 0;
            if (next == ',' && (depth <= 0 || index == text.length())) {
                items.add(text.substring(start, index).strip());
                start = index + 1;
            }
        }
        if (items.contains("")) {
            throw new BadInputException("'" + text + "' has an empty value. Remove the extra comma.");
        }
        return items;
    }

    /** In decimal arithmetic, so that 0.1:0.3:0.1 ends at 0.3. */
    private static Stream<String> expand(String key, String item) {
        if (!item.matches("[-+0-9.eE/ ]*(:[-+0-9.eE/ ]*)+")) {
            return Stream.of(item);
        }
        List<BigDecimal> range = Stream.of(item.split(":", -1))
                .flatMap(part -> Stream.ofNullable(Numbers.parse(part.strip())))
                .map(BigDecimal::valueOf)
                .toList();
        if (range.size() != 3
                || item.split(":", -1).length != 3
                || range.get(2).signum() == 0
                || range.get(1).subtract(range.get(0)).signum() * range.get(2).signum() < 0) {
            throw new BadInputException(key + "=" + item
                    + " is not a range. Write FROM:TO:STEP, with a step that leads from the first to the second.");
        }
        double steps = Math.floor(range.get(1)
                .subtract(range.get(0))
                .divide(range.get(2), MathContext.DECIMAL64)
                .doubleValue());
        requireFew(steps + 1);
        return IntStream.rangeClosed(0, (int) steps)
                .mapToObj(step -> range.get(0)
                        .add(range.get(2).multiply(BigDecimal.valueOf(step)))
                        .stripTrailingZeros()
                        .toPlainString());
    }

    public int combinations() {
        return varied.stream().mapToInt(each -> each.values.size()).reduce(1, Math::multiplyExact);
    }

    /** How many steps of time each curve has. A sweep of very many combinations has fewer. */
    public int curveSteps() {
        return Math.max(LEAST_CURVE_STEPS, Math.min(MOST_CURVE_STEPS, CURVE_STEPS_IN_ALL / combinations()));
    }

    public long seedOf(int run) {
        return firstSeed + run % runs;
    }

    public int total() {
        return combinations() * runs;
    }

    /** The place, in a key's list, of the value that it has in a combination. */
    int valueIndex(int combination, int key) {
        int rest = combination;
        for (int later = varied.size() - 1; later > key; later--) {
            rest /= varied.get(later).values.size();
        }
        return rest % varied.get(key).values.size();
    }

    public Map<String, String> settingsOf(int combination) {
        Map<String, String> settings = new LinkedHashMap<>();
        IntStream.range(0, varied.size())
                .forEach(key ->
                        settings.put(varied.get(key).key, varied.get(key).values.get(valueIndex(combination, key))));
        return settings;
    }

    /** The runs in turns, forwards and then backwards through the combinations, so that a steady drift favours none. */
    public IntStream interleaved() {
        int count = combinations();
        return IntStream.range(0, total()).map(turn -> {
            int repeat = turn / count;
            return (repeat % 2 == 0 ? turn % count : count - 1 - turn % count) * runs + repeat;
        });
    }
}
