package covey.estimation.gossip;

import covey.estimation.RecentMap;
import covey.estimation.integrity.Thresholds;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;

/**
 * Tells a wrong estimate from a misread tag, where estimates start so far out that no fixed gate can. A wrong estimate
 * shows in most of a robot's exchanges, or on one link for longer than a phantom lasts.
 */
final class UsualResiduals {
    /** More than twice the exchanges that one phantom lasts for. */
    private static final int KEPT = 45;

    private static final double USUAL_FACTOR = 2;

    /** From when to when a link's residuals have all been beyond the gate. */
    private record Spell(double fromSeconds, double toSeconds) {}

    private final Deque<Double> latest = new ArrayDeque<>();
    private final Map<String, Spell> spells = new RecentMap<>();

    void note(double metres) {
        latest.add(metres);
        if (latest.size() > KEPT) {
            latest.remove();
        }
    }

    /** Notes it too. */
    boolean isMisread(String partner, double metres, double gateMetres, double nowSeconds) {
        note(metres);
        Spell last = spells.remove(partner);
        if (metres <= gateMetres) {
            return false;
        }
        double fromSeconds = last == null || nowSeconds > last.toSeconds + Thresholds.LASTING_SECONDS
                ? nowSeconds
                : last.fromSeconds;
        spells.put(partner, new Spell(fromSeconds, nowSeconds));
        return nowSeconds < fromSeconds + 1.5 * Thresholds.LASTING_SECONDS
                && metres > USUAL_FACTOR * latest.stream().sorted().toList().get(latest.size() / 2);
    }
}
