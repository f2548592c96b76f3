package covey.estimation;

import covey.geometry.Matrix;
import covey.message.Fusion;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * This robot's halves of its cross-covariances, after Luft et al. (IJRR 2018): that of i and j is F_i F_jᵀ, and each
 * carries its own factor along without telling the other. A pair's factors date from one exchange, their basis. An
 * initiator starts its new factor as the identity when it asks, so the pair agree whether or not the reply arrives.
 */
final class Correlations {
    private static final int MOST_PEERS = 32;
    private static final int MOST_OF_A_KIND = 2;

    /** A factor is confirmed once the peer is known to hold the other half. */
    private record Half(String basis, Matrix factor, boolean confirmed) {}

    private final Matrix identity;
    private final Map<String, List<Half>> halves = new Recent<>(MOST_PEERS);
    /** What has yet to be applied to every factor. */
    private Matrix pending;

    Correlations(int size) {
        identity = Matrix.identity(size);
        pending = identity;
    }

    /** The robot's error has gone through this linear map. */
    void carry(Matrix transition) {
        pending = transition.times(pending);
    }

    /** The factors to send with a request, the newest first, and a new one for that request. */
    List<Fusion.Factor> offer(String peer, String basis) {
        List<Fusion.Factor> offered = new ArrayList<>();
        for (Half half : halvesWith(peer)) {
            offered.add(new Fusion.Factor(half.basis, half.factor));
            if (half.confirmed) {
                break;
            }
        }
        add(peer, new Half(basis, identity, false));
        return offered;
    }

    /** The covariance of the initiator's error with this robot's; null if they share no basis. */
    @Nullable
    Matrix crossWith(String peer, List<Fusion.Factor> offered) {
        for (Fusion.Factor theirs : offered) {
            Matrix ours = factor(peer, theirs.basis());
            if (ours != null) {
                return theirs.matrix().timesTransposed(ours);
            }
        }
        return null;
    }

    @Nullable
    Matrix factor(String peer, String basis) {
        return halvesWith(peer).stream()
                .filter(half -> half.basis.equals(basis))
                .map(Half::factor)
                .findFirst()
                .orElse(null);
    }

    void confirm(String peer, String basis, Matrix factor) {
        withdraw(peer, basis);
        add(peer, new Half(basis, factor, true));
    }

    void withdraw(String peer, String basis) {
        halvesWith(peer).removeIf(half -> half.basis.equals(basis));
    }

    void forget() {
        halves.clear();
    }

    private void add(String peer, Half half) {
        List<Half> own = halvesWith(peer);
        own.add(0, half);
        own.stream()
                .filter(other -> other.confirmed == half.confirmed)
                .skip(MOST_OF_A_KIND)
                .toList()
                .forEach(own::remove);
        halves.put(peer, own);
    }

    private List<Half> halvesWith(String peer) {
        if (!pending.equals(identity)) {
            halves.values()
                    .forEach(own ->
                            own.replaceAll(half -> new Half(half.basis, pending.times(half.factor), half.confirmed)));
            pending = identity;
        }
        return halves.getOrDefault(peer, new ArrayList<>());
    }
}
