package covey.estimation.fusion;

import static java.util.Objects.requireNonNullElse;

import covey.estimation.RecentMap;
import covey.geometry.Matrix;
import covey.geometry.MutableMatrix;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * This robot's halves of its cross-covariances, after Luft et al. (IJRR 2018): that of i and j is F_i F_jᵀ, and each
 * carries its own factor along without telling the other. A pair's factors date from one exchange, their basis. An
 * initiator starts its new factor as the identity when it asks, so the pair agree whether or not the reply arrives.
 */
final class CrossCovariances {
    private static final int MOST_PEERS = 32;
    private static final int MOST_OF_A_KIND = 2;
    private static final int MOST_TRANSITIONS = 256;

    /** A point in the chain of maps that the robot's error has gone through. A factor is brought along it only when it is needed. */
    private static final class Step {
        @Nullable
        Step later;

        @Nullable
        Matrix toLater;
    }

    /** A factor is confirmed once the peer is known to hold the other half. Without a matrix, it is the identity. */
    private record Factor(String basis, @Nullable Matrix factor, Step at, boolean confirmed) {}

    private final Matrix identity;
    private final Map<String, List<Factor>> factors = new RecentMap<>(MOST_PEERS);
    private Step now = new Step();
    private int transitions;

    /** The map since the chain's last step; null for none. Each step costs a product later, so there is one only where a factor begins. */
    private @Nullable MutableMatrix latest;

    CrossCovariances(int size) {
        identity = Matrix.identity(size);
    }

    /** The robot's error has gone through F. */
    void carry(TransitionJacobian transition) {
        transition.apply(latest());
    }

    /** It has gone through I - K H. Takes Kᵀ. */
    void correct(Matrix gain, Matrix jacobian) {
        latest().addOuterProducts(-1, gain, jacobian.times(latest().view()));
    }

    private MutableMatrix latest() {
        if (latest == null) {
            latest = new MutableMatrix(identity);
        }
        return latest;
    }

    private void extendChain() {
        if (latest == null) {
            return;
        }
        Step next = new Step();
        now.later = next;
        now.toLater = latest.view();
        now = next;
        latest = null;
        if (++transitions % MOST_TRANSITIONS == 0) {
            // Otherwise a peer that is never met again would keep the whole chain alive.
            factors.values().forEach(own -> own.forEach(kept -> since(kept.at)));
        }
    }

    /** The map from then to the last step, or null for none. Each step on the way is linked straight to that, so no product is worked out twice. */
    private @Nullable Matrix since(Step then) {
        if (then.later == null) {
            return null;
        }
        then.toLater = product(since(then.later), then.toLater);
        then.later = now;
        return then.toLater;
    }

    private static @Nullable Matrix product(@Nullable Matrix later, @Nullable Matrix earlier) {
        return later == null ? earlier : earlier == null ? later : later.times(earlier);
    }

    private Matrix current(Factor kept) {
        Matrix atLastStep = product(since(kept.at), kept.factor);
        if (latest == null) {
            return requireNonNullElse(atLastStep, identity);
        }
        return atLastStep == null ? latest.copy() : latest.timesSparsely(atLastStep);
    }

    /** The factors to send with a request, by basis, the newest first. Begins a new one for that request. */
    Map<String, Matrix> offer(String peer, String basis) {
        Map<String, Matrix> offered = new LinkedHashMap<>();
        for (Factor kept : factorsWith(peer)) {
            offered.put(kept.basis, current(kept));
            if (kept.confirmed) {
                break;
            }
        }
        add(peer, basis, null, false);
        return offered;
    }

    /** The covariance of this robot's error with the initiator's; null if they share no basis. */
    @Nullable
    Matrix crossWith(String peer, Map<String, Matrix> offered) {
        for (Map.Entry<String, Matrix> theirs : offered.entrySet()) {
            Matrix ours = factor(peer, theirs.getKey());
            if (ours != null) {
                return ours.timesTransposed(theirs.getValue());
            }
        }
        return null;
    }

    @Nullable
    Matrix factor(String peer, String basis) {
        for (Factor kept : factorsWith(peer)) {
            if (kept.basis.equals(basis)) {
                return current(kept);
            }
        }
        return null;
    }

    void confirm(String peer, String basis, Matrix factor) {
        withdraw(peer, basis);
        add(peer, basis, factor, true);
    }

    void withdraw(String peer, String basis) {
        factorsWith(peer).removeIf(kept -> kept.basis.equals(basis));
    }

    void forget() {
        factors.clear();
    }

    private void add(String peer, String basis, @Nullable Matrix factor, boolean confirmed) {
        extendChain();
        List<Factor> own = factorsWith(peer);
        own.add(0, new Factor(basis, factor, now, confirmed));
        int ofItsKind = 0;
        for (Iterator<Factor> newestFirst = own.iterator(); newestFirst.hasNext(); ) {
            if (newestFirst.next().confirmed == confirmed && ++ofItsKind > MOST_OF_A_KIND) {
                newestFirst.remove();
            }
        }
        factors.put(peer, own);
    }

    private List<Factor> factorsWith(String peer) {
        List<Factor> own = factors.get(peer);
        return own == null ? new ArrayList<>() : own;
    }
}
