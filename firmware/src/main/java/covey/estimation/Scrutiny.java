package covey.estimation;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Keeps account of how sightings agree with the estimates, so that nothing is set aside unreported. */
public final class Scrutiny {
    private static final double SMOOTHING = 0.1;
    private static final double SUSPECT_SHARE = 0.6;
    private static final int AGREEMENTS_TO_PROVE = 5;
    private static final int CALLS_FOR_HELP = 6;

    private final Map<String, Double> outlierShares = new Recent<>();
    private double residualMetres;
    private long outliers;
    private long agreements;
    private long relocations;

    private int streak;
    private int failingInARow;
    private int puzzledCalls;
    private @Nullable String puzzled;
    private int agreeingInARow;
    private boolean lost;
    private boolean seconded;
    private String lastAgreed = "";

    /** A sighting, this robot's or someone else's of it, has borne its estimate out. */
    void agree() {
        agreements++;
        streak = 0;
    }

    /** Whether all that it has seen lately is out of place. If a good look round settles nothing, it carries on. */
    public boolean isInDoubt() {
        return streak >= 6 && streak < 80;
    }

    /** The robot has found itself to be lost, so it was not the others that were out of place. */
    void relocate() {
        relocations++;
        lost = true;
        seconded = false;
        failingInARow = 0;
        agreeingInARow = 0;
        streak = 0;
        outlierShares.clear();
    }

    public long relocations() {
        return relocations;
    }

    void note(String target, double metres, boolean outlier) {
        if (outlier) {
            outliers++;
            streak++;
            agreeingInARow = 0;
        } else {
            // A pose that was fitted to one target is bound to agree with it.
            seconded |= agreeingInARow > 0 && !target.equals(lastAgreed);
            lastAgreed = target;
            lost &= ++agreeingInARow < AGREEMENTS_TO_PROVE || (relocations > 0 && !seconded);
            agree();
            residualMetres += SMOOTHING * (metres - residualMetres);
        }
        failingInARow = outlier ? failingInARow + 1 : 0;
        double share = outlierShares.getOrDefault(target, 0.0);
        outlierShares.put(target, share + SMOOTHING * ((outlier ? 1 : 0) - share));
    }

    /** How many of its own latest sightings have all disagreed. */
    int failingInARow() {
        return failingInARow;
    }

    /** A peer has seen this robot, and could or could not make sense of it. */
    void seenBy(String peer, boolean understood) {
        seconded |= understood;
        if (!understood) {
            puzzledCalls = peer.equals(puzzled) ? puzzledCalls + 1 : 1;
            puzzled = peer;
        } else if (peer.equals(puzzled)) {
            puzzled = null;
        }
    }

    /** A peer that seems lost and would be helped by being seen. It is named once for every few of its calls. */
    public @Nullable String takeLostPeer() {
        if (puzzled == null || puzzledCalls < CALLS_FOR_HELP) {
            return null;
        }
        puzzledCalls = 0;
        return puzzled;
    }

    public double residualMetres() {
        return residualMetres;
    }

    public long outliers() {
        return outliers;
    }
    /** Whether its own sightings have yet to bear out a pose that it has cause to doubt. Being seen says nothing of the heading. */
    public boolean isLost() {
        return lost;
    }

    public void doubtTheStart() {
        lost |= agreeingInARow < AGREEMENTS_TO_PROVE;
    }

    public void trustTheStartUnlessContradicted() {
        lost &= outliers + relocations > 0;
    }

    /** How many sightings have borne the estimate out. */
    public long agreements() {
        return agreements;
    }

    boolean isSuspect(String target) {
        return outlierShares.getOrDefault(target, 0.0) > SUSPECT_SHARE;
    }

    /** Targets that are mostly seen where they should not be: a misplaced landmark, a misread tag, a lost robot. */
    public List<String> suspects() {
        return outlierShares.keySet().stream().filter(this::isSuspect).sorted().toList();
    }
}
