package covey.message;

import org.jspecify.annotations.Nullable;

/** Orders desired state: by the station's life, then by number within it. */
public record Stamp(long epoch, long number) {
    public boolean isAfter(@Nullable Stamp other) {
        return other == null || epoch > other.epoch || (epoch == other.epoch && number > other.number);
    }
}
