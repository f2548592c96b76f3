package covey.device;

import org.jspecify.annotations.Nullable;

/** Wheel encoders, or whatever else measures movement. */
public interface Odometer {
    /** Null when the device does not answer. */
    @Nullable
    Motion read(double nowSeconds);
}
