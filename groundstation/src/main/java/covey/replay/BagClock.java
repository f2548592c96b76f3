package covey.replay;

import covey.geometry.Statistics;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Times one robot's messages. Stamps are free of the network's jitter, so the replay runs by those of the odometry, from the time
 * at which its first message arrived. A stamp may be unset, of another computer's clock, or jump when a clock is set.
 */
final class BagClock {
    /** A stamp that is this far from what its arrival suggests has jumped. */
    private static final double JUMP_SECONDS = 1;

    /** When a message arrived, and how long before that it says it was stamped. */
    record Arrival(double seconds, double stampAgeSeconds) {}

    private double seconds = Double.NaN;
    private double stampSeconds;
    private double arrivedSeconds;

    /** Takes an odometry message, and gives its time. */
    double advance(double stamp, double arrived) {
        double stamped = stamp - stampSeconds;
        double waited = arrived - arrivedSeconds;
        // Messages that the network has held up arrive late, and then all at once.
        seconds = Double.isNaN(seconds)
                ? arrived
                : seconds + (stamped > 0 && stamped < waited + JUMP_SECONDS ? stamped : Math.max(0, waited));
        stampSeconds = stamp;
        arrivedSeconds = arrived;
        return seconds;
    }

    /** Null before the first odometry. */
    @Nullable
    Arrival arrivalOf(double stamp, double arrived) {
        double waited = arrived - arrivedSeconds;
        return Double.isNaN(seconds) ? null : new Arrival(seconds + waited, stampSeconds + waited - stamp);
    }

    /**
     * Gives the time of each of one topic's messages. The function turns the usual age of their stamps, which is 0 for those of
     * another clock, into the usual age of what they hold.
     */
    static ToDoubleFunction<Arrival> timesOf(Stream<Arrival> topic, DoubleUnaryOperator ageOfContent) {
        double usual = Statistics.median(topic.mapToDouble(Arrival::stampAgeSeconds));
        double ageSeconds = ageOfContent.applyAsDouble(usual > 0 && usual < 2 * JUMP_SECONDS ? usual : 0);
        return arrival -> arrival.seconds
                - ageSeconds
                - (Math.abs(arrival.stampAgeSeconds - usual) < JUMP_SECONDS ? arrival.stampAgeSeconds - usual : 0);
    }
}
