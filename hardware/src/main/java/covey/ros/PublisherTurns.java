package covey.ros;

import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Tells several publishers of one topic from a driver that has restarted. Discovery cannot, since it lists a dead driver for 20 s.
 * Only publishers that are both alive take turns.
 */
final class PublisherTurns {
    /** Longer than the period of any sensor's driver. */
    private static final long REMEMBERED_NANOS = 2_000_000_000L;

    private static final int MOST_KEPT = 64;

    /** Those that have been heard, with the latest last. */
    private final Deque<Long> heard = new ArrayDeque<>();

    private @Nullable Long turnNanos;

    /** Takes a message from this publisher. */
    synchronized boolean areSeveral(long publisher, long nowNanos) {
        if (heard.isEmpty() || heard.getLast() != publisher) {
            turnNanos = heard.remove(publisher) ? Long.valueOf(nowNanos) : turnNanos;
            heard.add(publisher);
        }
        if (heard.size() > MOST_KEPT) {
            heard.remove();
        }
        return wereSeveral(nowNanos);
    }

    synchronized boolean wereSeveral(long nowNanos) {
        return turnNanos != null && nowNanos - turnNanos < REMEMBERED_NANOS;
    }
}
