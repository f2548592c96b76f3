package covey.message;

import covey.geometry.Matrix;
import covey.geometry.Vector;
import org.jspecify.annotations.Nullable;

/** The gossip law's parts of an exchange. */
public final class Gossip {
    private Gossip() {}

    /**
     * The initiator's view.
     *
     * @param estimate the initiator's, when it took the sighting
     * @param offset x_ij along the shared axes, if a range was sensed
     * @param weight A_ij; the identity if absent
     * @param ageSeconds the sighting's age
     * @param message what a user's rule sends, where that is not the estimate
     * @param oneWay true if the law sends no answer
     */
    public record Question(
            Vector estimate,
            @Nullable Vector offset,
            @Nullable Matrix weight,
            double ageSeconds,
            @Nullable Settled settled,
            @Nullable Vector message,
            @Nullable Boolean oneWay) {
        public Question(
                Vector estimate,
                @Nullable Vector offset,
                @Nullable Matrix weight,
                double ageSeconds,
                @Nullable Settled settled) {
            this(estimate, offset, weight, ageSeconds, settled, null, null);
        }
    }

    /**
     * How much of a link's total the initiator has applied, so that the responder can allow for the rest.
     *
     * @param step the share of a correction that the initiator applies
     * @param boot the responder's life that the total came from
     */
    public record Settled(double step, @Nullable String boot, Vector total) {}

    /**
     * The responder's half, done.
     *
     * @param estimate the responder's, when it was seen
     * @param total the sum of this link's corrections, where the fleet keeps a sum
     * @param message what a user's rule sends, where that is not the estimate
     */
    public record Answer(
            Vector estimate,
            Vector correction,
            @Nullable Vector total,
            @Nullable Vector message) {}
}
