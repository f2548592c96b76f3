package covey.estimation;

import java.util.List;
import java.util.Map;

/** Keeps account of how sightings agree with the estimates, so that nothing is set aside unreported. */
public final class Scrutiny {
    private static final double SMOOTHING = 0.1;
    private static final double SUSPECT_SHARE = 0.6;

    private final Map<String, Double> outlierShares = new Recent<>();
    private double residualMetres;
    private long outliers;
    private long agreements;
    private long relocations;

    private int streak;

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
        } else {
            agree();
            residualMetres += SMOOTHING * (metres - residualMetres);
        }
        double share = outlierShares.getOrDefault(target, 0.0);
        outlierShares.put(target, share + SMOOTHING * ((outlier ? 1 : 0) - share));
    }

    public double residualMetres() {
        return residualMetres;
    }

    public long outliers() {
        return outliers;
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
