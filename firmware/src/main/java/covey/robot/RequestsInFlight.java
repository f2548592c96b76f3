package covey.robot;

import static java.util.Objects.requireNonNullElse;

import covey.estimation.RecentMap;
import covey.geometry.Scalars;
import covey.message.Telemetry;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Bounds the requests in flight, and measures each link's round trip and loss. */
final class RequestsInFlight {
    static final int MOST_IN_FLIGHT = 8;
    private static final int MOST_REMEMBERED = 64;
    private static final int MOST_REPORTED = 8;
    private static final double LOST_AFTER_SECONDS = 1;
    private static final double SMOOTHING = 0.05;

    private record Sent(String peer, double sentSeconds) {}

    private final double periodSeconds;
    private final Map<Long, Sent> unanswered = new LinkedHashMap<>();
    private final Map<String, Telemetry.LinkQuality> qualities = new RecentMap<>();
    private double roundTripSeconds;

    RequestsInFlight(double periodSeconds) {
        this.periodSeconds = periodSeconds;
    }

    /** A request that is overdue no longer counts, so a silent peer holds no one up. */
    boolean isFull(double nowSeconds) {
        for (Iterator<Sent> oldest = unanswered.values().iterator(); oldest.hasNext(); ) {
            Sent request = oldest.next();
            if (unanswered.size() <= MOST_REMEMBERED
                    && request.sentSeconds > nowSeconds - LOST_AFTER_SECONDS - 4 * roundTripSeconds) {
                break;
            }
            note(request.peer, null);
            oldest.remove();
        }
        double overdue = nowSeconds - Math.max(4 * roundTripSeconds, 2 * periodSeconds);
        return unanswered.size() >= MOST_IN_FLIGHT
                && unanswered.values().stream()
                                .filter(request -> request.sentSeconds > overdue)
                                .count()
                        >= MOST_IN_FLIGHT;
    }

    void send(long seq, String peer, double nowSeconds) {
        unanswered.put(seq, new Sent(peer, nowSeconds));
    }

    void receiveReply(long seq, double nowSeconds) {
        Sent request = unanswered.remove(seq);
        if (request != null) {
            roundTripSeconds += SMOOTHING * (nowSeconds - request.sentSeconds - roundTripSeconds);
            note(request.peer, nowSeconds - request.sentSeconds);
        }
    }

    private void note(String peer, @Nullable Double tripSeconds) {
        var old =
                qualities.getOrDefault(peer, new Telemetry.LinkQuality(peer, requireNonNullElse(tripSeconds, 0.0), 0));
        double trip = tripSeconds == null
                ? old.roundTripSeconds()
                : old.roundTripSeconds() + SMOOTHING * (tripSeconds - old.roundTripSeconds());
        qualities.put(
                peer,
                new Telemetry.LinkQuality(
                        peer, trip, old.loss() + SMOOTHING * ((tripSeconds == null ? 1 : 0) - old.loss())));
    }

    double roundTripSeconds() {
        return roundTripSeconds;
    }

    /** The links used last, few enough that a report does not grow with the fleet. */
    List<Telemetry.LinkQuality> qualities() {
        return qualities.values().stream()
                .skip(Math.max(0, qualities.size() - MOST_REPORTED))
                .map(link -> new Telemetry.LinkQuality(
                        link.peer(), Scalars.rounded(link.roundTripSeconds(), 5), Scalars.rounded(link.loss(), 3)))
                .toList();
    }
}
