package covey.web;

import covey.fleet.Variant;
import covey.station.Status;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What {@code covey sweep} sends with each of its steps.
 *
 * @param id tells this sweep from another
 * @param beganMs the station's clock when the command began. Any stop since then ends the sweep
 * @param fleetDigest of the fleet before it is varied, which must be the station's
 * @param trial the one to begin or to start
 */
public record SweepCall(
        String id,
        long beganMs,
        String fleetDigest,
        Status.Sweep progress,
        @Nullable Trial trial) {
    /**
     * A trial of one run.
     *
     * @param fleetText with the varied values, for the log
     */
    public record Trial(
            String name, String fleetText, Variant variant, Map<String, Double> parameters, double seconds) {}
}
