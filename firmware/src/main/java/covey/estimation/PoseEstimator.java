package covey.estimation;

import covey.message.Estimate;
import covey.message.Reply;
import covey.message.Request;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How one robot keeps its position, with its side of each pairwise exchange. Repeated and stale messages never get here. */
public interface PoseEstimator {
    /** An exchange that has been begun. One with a landmark needs no request, and is already complete. */
    record Begun(String partner, @Nullable Request request) {}

    void take(Measurements measured, double nowSeconds);

    List<Begun> wake(WakeUp wakeUp);

    /** Null if the request does not fit this fleet. */
    @Nullable
    Reply answer(Request request, String boot, double nowSeconds);

    /** False if the reply does not fit this fleet. */
    boolean hear(Reply reply, double nowSeconds);

    Estimate estimate();

    Diagnosis diagnosis();
}
