package covey.analysis;

import java.util.List;

/** One thing that {@code check} has to say. */
public record Finding(Severity severity, String message) {
    /** An error is a reason that the fleet cannot do its task. */
    public enum Severity {
        ERROR,
        WARNING,
        INFO
    }

    private static final int MOST_NAMED = 20;

    static Finding error(String message) {
        return new Finding(Severity.ERROR, message);
    }

    static Finding warning(String message) {
        return new Finding(Severity.WARNING, message);
    }

    static Finding info(String message) {
        return new Finding(Severity.INFO, message);
    }

    /** "a, b and c", cut short if there are many. */
    static String names(List<String> names) {
        int last = names.size() - 1;
        if (names.size() > MOST_NAMED) {
            return String.join(", ", names.subList(0, MOST_NAMED)) + " and " + (names.size() - MOST_NAMED) + " more";
        }
        return last < 1
                ? String.join("", names)
                : String.join(", ", names.subList(0, last)) + " and " + names.get(last);
    }
}
