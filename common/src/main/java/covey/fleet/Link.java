package covey.fleet;

import covey.geometry.Matrix;
import covey.geometry.Vector;
import covey.law.GossipLaw;
import org.jspecify.annotations.Nullable;

/** That {@code from}, on waking, picks {@code to} with this probability. Without a weight, the task's default holds. */
public record Link(
        String from,
        String to,
        double probability,
        @Nullable Matrix weight) {
    /** A_ij for this link, given the bearing where only bearings are sensed. */
    public Matrix weightAlong(int dimension, @Nullable Vector bearing) {
        if (bearing == null) {
            return weight == null ? Matrix.identity(dimension) : weight;
        }
        // A bearing says nothing about distance, so no weight may act along it.
        Matrix projector = GossipLaw.projector(bearing);
        return weight == null ? projector : projector.carry(weight);
    }
}
