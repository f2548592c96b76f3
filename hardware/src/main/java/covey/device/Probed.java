package covey.device;

import org.jspecify.annotations.Nullable;

/** A real device, which may not be there. */
public interface Probed {
    /** Null while it answers as it should. */
    @Nullable
    String trouble();
}
