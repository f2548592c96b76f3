package covey.reference;

import covey.geometry.Vector;
import covey.score.Statistics;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The noise of the sightings, from what is left of them once the fit and the biases are taken away.
 *
 * @param rangeShare absent without ranges
 * @param correlationSeconds absent where too few sightings follow each other
 */
record SightingNoise(
        @Nullable Double rangeShare,
        double bearingRadians,
        double outlierShare,
        @Nullable Double correlationSeconds) {
    private static final int FEWEST = 200;
    private static final int MOST = 200_000;
    private static final double OUTLIER_STDS = 5;
    private static final double NEXT_SECONDS = 0.45;

    /** With the time since the one before it of the same target, and that one's residual. */
    private record Left(double share, double radians, double gapSeconds, double radiansBefore) {}

    /** Null with too few sightings. */
    static @Nullable SightingNoise of(FactorGraph graph) {
        List<Left> all = new ArrayList<>();
        Map<String, Vector> latest = new HashMap<>();
        int stride = 1 + 3 * graph.sightings.size() / MOST;
        AtomicLong count = new AtomicLong();
        graph.eachSighting(sighted -> {
            double share = Double.NaN;
            double radians = 0;
            for (BearingRangeFactor.Residual residual : sighted.factor().residuals(graph.unknowns.values)) {
                if (residual.isOfRange()) {
                    share = residual.value() / residual.row().rangeMetres();
                } else {
                    radians = residual.value();
                }
            }
            Vector before = Objects.requireNonNullElse(
                    latest.put(sighted.pair(), Vector.of(sighted.seconds(), radians)),
                    Vector.of(Double.NEGATIVE_INFINITY, 0));
            if (count.incrementAndGet() % stride == 0) {
                all.add(new Left(share, radians, sighted.seconds() - before.x(), before.y()));
            }
        });
        if (all.size() < FEWEST) {
            return null;
        }
        double share = Statistics.spread(all.stream().mapToDouble(Left::share).filter(Double::isFinite));
        double radians = Statistics.spread(all.stream().mapToDouble(Left::radians));
        long outliers = all.stream()
                .filter(left ->
                        Math.abs(left.radians) > OUTLIER_STDS * radians || Math.abs(left.share) > OUTLIER_STDS * share)
                .count();
        return new SightingNoise(
                Double.isNaN(share) ? null : share,
                radians,
                outliers / (double) all.size(),
                correlationSeconds(all, radians));
    }

    /** Errors with correlation ρ differ by √(2 (1 - ρ)) of their size, and ρ = exp(-gap / time). */
    private static @Nullable Double correlationSeconds(List<Left> all, double radians) {
        List<Left> pairs =
                all.stream().filter(left -> left.gapSeconds < NEXT_SECONDS).toList();
        if (pairs.size() < FEWEST || radians == 0) {
            return null;
        }
        double correlation = 1
                - Math.pow(
                                Statistics.spread(pairs.stream().mapToDouble(left -> left.radians - left.radiansBefore))
                                        / radians,
                                2)
                        / 2;
        return correlation < 0.1
                ? 0
                : Math.min(
                        60,
                        -Statistics.median(pairs.stream().mapToDouble(Left::gapSeconds))
                                / Math.log(Math.min(0.999, correlation)));
    }
}
