package covey.robot;

import static java.util.Objects.requireNonNullElse;

import covey.estimation.Recent;
import covey.input.Numbers;
import covey.message.Telemetry;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Bounds the requests in flight, and measures each link's round trip and loss. */
final class Flights {
    static final int MOST_IN_FLIGHT = 8;
    private static final int MOST_REMEMBERED = 64;
    private static final int MOST_REPORTED = 8;
    private static final double LOST_AFTER_SECONDS = 1;
    private static final double SMOOTHING = 0.05;

    private record Flight(String peer, double departedSeconds) {}

    private final double periodSeconds;
    private final Map<Long, Flight> airborne = new LinkedHashMap<>();
    private final Map<String, Telemetry.LinkQuality> qualities = new Recent<>();
    private double roundTripSeconds;

    Flights(double periodSeconds) {
        this.periodSeconds = periodSeconds;
    }

    /** A request that is overdue no longer counts, so a silent peer holds no one up. */
    boolean isFull(double nowSeconds) {
        for (Iterator<Flight> oldest = airborne.values().iterator(); oldest.hasNext(); ) {
            Flight flight = oldest.next();
            if (airborne.size() <= MOST_REMEMBERED
                    && flight.departedSeconds > nowSeconds - LOST_AFTER_SECONDS - 4 * roundTripSeconds) {
                break;
            }
            note(flight.peer, null);
            oldest.remove();
        }
        double overdue = nowSeconds - Math.max(4 * roundTripSeconds, 2 * periodSeconds);
        return airborne.size() >= MOST_IN_FLIGHT
                && airborne.values().stream()
                                .filter(flight -> flight.departedSeconds > overdue)
                                .count()
                        >= MOST_IN_FLIGHT;
    }

    void depart(long seq, String peer, double nowSeconds) {
        airborne.put(seq, new Flight(peer, nowSeconds));
    }

    void land(long seq, double nowSeconds) {
        Flight flight = airborne.remove(seq);
        if (flight != null) {
            roundTripSeconds += SMOOTHING * (nowSeconds - flight.departedSeconds - roundTripSeconds);
            note(flight.peer, nowSeconds - flight.departedSeconds);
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
                        link.peer(), Numbers.rounded(link.roundTripSeconds(), 5), Numbers.rounded(link.loss(), 3)))
                .toList();
    }
}
