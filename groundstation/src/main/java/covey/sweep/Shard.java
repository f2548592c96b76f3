package covey.sweep;

import covey.input.BadInputException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One of several processes that share a sweep. It takes every {@code count}-th run, so each has a like share of each combination. */
public record Shard(int index, int count) {
    private static final Pattern GIVEN = Pattern.compile("(\\d{1,6})/(\\d{1,6})");

    public static Shard of(String text) {
        Matcher given = GIVEN.matcher(text.strip());
        if (!given.matches() || Integer.parseInt(given.group(1)) >= Integer.parseInt(given.group(2))) {
            throw new BadInputException(
                    "--shard " + text + " is not a shard. Write K/N, with K from 0 to N - 1, like 0/4.");
        }
        return new Shard(Integer.parseInt(given.group(1)), Integer.parseInt(given.group(2)));
    }

    public boolean owns(int run) {
        return run % count == index;
    }

    /** A number that no other shard has. */
    long serial() {
        return (long) count * count + index;
    }
}
