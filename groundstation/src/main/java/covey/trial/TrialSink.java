package covey.trial;

import org.jspecify.annotations.Nullable;

/** A sink for trial log entries that never makes its caller wait. */
public interface TrialSink {
    /** For runs that keep no log. */
    TrialSink NONE = new TrialSink() {
        @Override
        public void write(Entry entry) {}

        @Override
        public boolean takesInputs() {
            return false;
        }
    };

    void write(Entry entry);

    /** What is wrong with the logging, if anything. */
    default @Nullable String trouble() {
        return null;
    }

    /** False where robots need not keep their odometry and sightings for it. */
    default boolean takesInputs() {
        return true;
    }
}
