package covey.trial;

import org.jspecify.annotations.Nullable;

/** A sink for trial log entries that never makes its caller wait. */
public interface TrialSink {
    /** For runs that keep no log. */
    TrialSink NONE = entry -> {};

    void write(Entry entry);

    /** What is wrong with the logging, if anything. */
    default @Nullable String trouble() {
        return null;
    }
}
