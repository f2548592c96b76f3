package covey.score;

import java.util.Locale;

/** How a run has gone, the gravest first. */
public enum RunVerdict {
    CONTACT,
    OUTSIDE,
    DIVERGED,
    FAULTED,
    UNLOCATED,
    BLOCKED,
    MISPLACED,
    INCOMPLETE,
    REACHED,
    UNFINISHED;

    public boolean isFailure() {
        return compareTo(REACHED) < 0;
    }

    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }
}
