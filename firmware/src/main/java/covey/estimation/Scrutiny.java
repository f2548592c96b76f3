package covey.estimation;

import covey.annotation.Internal;
import covey.estimation.integrity.Thresholds;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A view of how a robot's sightings have agreed with its estimate, and of what its integrity check has found. What is noted here is added to
 * that, and has no say in what the robot does.
 *
 * @deprecated read a robot's {@code health} from its reports instead
 */
@Deprecated
public final class Scrutiny {
    /** Longer than a phantom lasts. */
    public static final double LASTING_SECONDS = Thresholds.LASTING_SECONDS;

    /** One source's run of outliers, which is empty if its last sighting agreed. */
    private record Run(int outliers, double sinceSeconds, double lastSeconds) {}

    private final Supplier<InnovationStatistics.Totals> totals;
    private final Supplier<List<String>> suspects;
    private final LongSupplier relocations;
    private final BooleanSupplier isLost;
    private final InnovationStatistics noted = new InnovationStatistics();
    private final Map<String, Integer> balances = new Recent<>();
    private final Map<String, Run> runs = new Recent<>(64);
    private long counted;
    private boolean lost;
    private @Nullable String lostPeer;

    public Scrutiny() {
        this(new InnovationStatistics()::totals, List::of, () -> 0, () -> false);
    }

    @Internal
    public Scrutiny(
            Supplier<InnovationStatistics.Totals> totals,
            Supplier<List<String>> suspects,
            LongSupplier relocations,
            BooleanSupplier isLost) {
        this.totals = totals;
        this.suspects = suspects;
        this.relocations = relocations;
        this.isLost = isLost;
    }

    public void note(String target, double metres, boolean outlier) {
        noted.note(metres, outlier);
        balances.merge(target, outlier ? 1 : -1, (sum, one) -> Math.max(0, Math.min(12, sum + one)));
    }

    public void vote(String source, boolean own, boolean outlier, double nowSeconds) {
        runs.merge(
                own ? source : "by " + source,
                new Run(outlier ? 1 : 0, nowSeconds, nowSeconds),
                (last, next) -> outlier && last.outliers > 0
                        ? new Run(last.outliers + 1, last.sinceSeconds, nowSeconds)
                        : next);
    }

    public void expireDoubt(double nowSeconds) {
        runs.values().removeIf(run -> run.lastSeconds < nowSeconds - 2 * LASTING_SECONDS);
    }

    /** Whether more sources have long disagreed with the pose than agree with it. */
    public boolean isOutvoted(double nowSeconds) {
        expireDoubt(nowSeconds);
        return runs.values().stream()
                        .filter(run -> run.lastSeconds > run.sinceSeconds + LASTING_SECONDS)
                        .count()
                > runs.values().stream().filter(run -> run.outliers == 0).count();
    }

    public boolean isInDoubt() {
        return runs.values().stream().allMatch(run -> run.outliers > 0)
                && runs.values().stream().mapToInt(Run::outliers).sum() >= 6;
    }

    public void countRelocation() {
        counted++;
    }

    public void restart(boolean nowLost) {
        lost = nowLost;
        runs.clear();
        balances.clear();
    }

    public long relocations() {
        return relocations.getAsLong() + counted;
    }

    public void noteLostPeer(String peer) {
        lostPeer = peer;
    }

    public @Nullable String takeLostPeer() {
        String peer = lostPeer;
        lostPeer = null;
        return peer;
    }

    public double residualMetres() {
        return Math.max(totals.get().residualMetres(), noted.totals().residualMetres());
    }

    public double outlierMetres() {
        return Math.max(totals.get().outlierMetres(), noted.totals().outlierMetres());
    }

    public long outliers() {
        return totals.get().outliers() + noted.totals().outliers();
    }

    public long agreements() {
        return totals.get().agreements() + noted.totals().agreements();
    }

    public boolean isLost() {
        return lost || isLost.getAsBoolean();
    }

    public void doubtTheStart() {
        lost = true;
    }

    public void trustTheStartUnlessContradicted() {
        lost &= outliers() + relocations() > 0;
    }

    /** Targets that are mostly seen where they should not be. */
    public List<String> suspects() {
        return Stream.concat(
                        suspects.get().stream(),
                        balances.keySet().stream().filter(id -> balances.getOrDefault(id, 0) > 8))
                .distinct()
                .sorted()
                .toList();
    }
}
