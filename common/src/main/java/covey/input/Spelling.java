package covey.input;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Suggests what a mistyped word was meant to be. */
public final class Spelling {
    private static final int MOST_LISTED = 24;

    private Spelling() {}

    /** A sentence that offers the nearest choice, or else lists them. */
    public static String remedy(String typed, Collection<String> choices) {
        String word = typed.toLowerCase(Locale.ROOT);
        return choices.stream()
                .filter(choice ->
                        edits(word, choice) <= Math.max(1, choice.length() / 3) || choice.startsWith(word + "_"))
                .min(Comparator.comparingInt(choice -> edits(word, choice)))
                .map(choice -> "Did you mean '" + choice + "'?")
                .orElse("Use one of: " + choices.stream().limit(MOST_LISTED).collect(Collectors.joining(", "))
                        + (choices.size() > MOST_LISTED ? ", ..." : "."));
    }

    private static int edits(String from, String to) {
        int[] row = IntStream.rangeClosed(0, to.length()).toArray();
        for (int i = 0; i < from.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 1; j <= to.length(); j++) {
                int replaced = diagonal + (from.charAt(i) == to.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, 1 + Math.min(row[j], row[j - 1]));
            }
        }
        return row[to.length()];
    }
}
