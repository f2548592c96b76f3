package covey.law;

import covey.geometry.Matrix;
import covey.geometry.Vector;
import org.jspecify.annotations.Nullable;

/**
 * One robot's side of the randomized matrix-weighted update.
 *
 * @param alpha its step; 0 for a beacon, which never changes
 * @param theta the neighbour's share of the step, the rest going to the leader; 1 without a leader
 * @param leaderWeight A_i0, if this robot hears the leader
 */
public record GossipLaw(
        double alpha, double theta, @Nullable Matrix leaderWeight) {
    /** A_ij (x_i - x_j + x_ij), where x_ij is left out unless a relative position was sensed. */
    public static Vector correction(Matrix weight, Vector initiator, Vector responder, @Nullable Vector sensedOffset) {
        Vector difference = initiator.minus(responder);
        return weight.times(sensedOffset == null ? difference : difference.plus(sensedOffset));
    }

    /** I - g gᵀ: keeps the part of a disagreement that a bearing can see. */
    public static Matrix projector(Vector bearing) {
        return Matrix.identity(bearing.dimension()).minus(Matrix.outer(bearing, bearing));
    }

    /** The share of a correction that this robot applies. */
    public double step() {
        return theta * alpha;
    }

    /** x_i - θα correction - (1-θ)α A_i0 (x_i - x_0). */
    public Vector asInitiator(Vector state, Vector correction, @Nullable Vector leader) {
        return towardLeader(state, leader).plusScaled(-step(), correction);
    }

    /** The mirror image of {@link #asInitiator}. */
    public Vector asResponder(Vector state, Vector correction, @Nullable Vector leader) {
        return towardLeader(state, leader).plusScaled(step(), correction);
    }

    private Vector towardLeader(Vector state, @Nullable Vector leader) {
        if (leader == null || leaderWeight == null) {
            return state;
        }
        return state.plusScaled(-(1 - theta) * alpha, leaderWeight.times(state.minus(leader)));
    }
}
