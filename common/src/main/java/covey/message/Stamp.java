package covey.message;

import com.fasterxml.jackson.annotation.JsonFormat;
import org.jspecify.annotations.Nullable;

/** Orders desired state: by the station's life, then by number within it. */
@JsonFormat(shape = JsonFormat.Shape.ARRAY)
public record Stamp(long epoch, long number) {
    public boolean isAfter(@Nullable Stamp other) {
        return other == null || epoch > other.epoch || (epoch == other.epoch && number > other.number);
    }
}
