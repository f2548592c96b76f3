package covey.motion.guard;

import covey.geometry.Vector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a robot tells its neighbours besides its claim. None of it bears on safety.
 *
 * @param bound the point that it is making for; absent while it stands
 * @param request what it asks of the others, if it is held up
 */
public record Intent(@Nullable Vector bound, @Nullable WayRequest request) {
    public static final Intent NONE = new Intent(null, null);

    /** The path that it wants cleared, and whose turn that is. */
    public record WayRequest(List<Vector> way, String rank) {}
}
