package covey.device;

import org.jspecify.annotations.Nullable;

/** The supply. */
public interface Battery {
    /** Null when it is not known. */
    @Nullable
    Double volts(double nowSeconds);
}
