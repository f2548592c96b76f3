package covey.device;

import org.jspecify.annotations.Nullable;

/** A real device that reports its own health. */
public interface SelfDiagnosing {
    /** Null while it answers as it should. */
    @Nullable
    String trouble();

    /** What makes its readings worse, without stopping them. */
    default @Nullable String warning() {
        return null;
    }
}
