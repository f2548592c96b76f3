package covey.reference;

import covey.geometry.Statistics;
import covey.geometry.Vector;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The noise of the sightings, from what is left of them once the fit and the biases are taken away.
 *
 * @param rangeShare absent without ranges, like {@code rangeMetres}, which is the same noise for a sensor whose errors do not grow with range
 * @param bearingRadians absent without bearings
 * @param correlationSeconds absent where too few sightings follow each other
 */
record SightingNoise(
        @Nullable Double rangeShare,
        @Nullable Double rangeMetres,
        @Nullable Double bearingRadians,
        double outlierShare,
        @Nullable Double correlationSeconds) {
    private static final int FEWEST = 200;
    private static final int MOST = 200_000;
    private static final double OUTLIER_STDS = 5;
    private static final double NEXT_SECONDS = 0.45;

    /** What was not measured is NaN. The change is since the last of that target, in the bearing or else the range. */
    private record Left(double share, double metres, double radians, double gapSeconds, double change) {}

    /** Null with too few sightings. */
    static @Nullable SightingNoise of(FactorGraph graph) {
        List<Left> all = new ArrayList<>();
        Map<String, Vector> latest = new HashMap<>();
        boolean bearings = graph.told.rules().sensing().sight().bearings();
        int stride = 1 + 3 * graph.sightings.size() / MOST;
        AtomicLong count = new AtomicLong();
        graph.eachSighting(sighted -> {
            double share = Double.NaN;
            double metres = Double.NaN;
            double radians = Double.NaN;
            for (BearingRangeFactor.Residual residual : sighted.factor().residuals(graph.unknowns.values)) {
                if (residual.isOfRange()) {
                    metres = residual.value();
                    share = metres / residual.row().rangeMetres();
                } else {
                    radians = residual.value();
                }
            }
            double value = bearings ? radians : metres;
            Vector before = Objects.requireNonNullElse(
                    latest.put(sighted.pair(), Vector.of(sighted.seconds(), value)),
                    Vector.of(Double.NEGATIVE_INFINITY, 0));
            if (count.incrementAndGet() % stride == 0) {
                all.add(new Left(share, metres, radians, sighted.seconds() - before.x(), value - before.y()));
            }
        });
        if (all.size() < FEWEST) {
            return null;
        }
        double share = spread(all, Left::share);
        double metres = spread(all, Left::metres);
        double radians = spread(all, Left::radians);
        long outliers = all.stream()
                .filter(left -> bearings
                        ? Math.abs(left.radians) > OUTLIER_STDS * radians || Math.abs(left.share) > OUTLIER_STDS * share
                        : Math.abs(left.metres) > OUTLIER_STDS * metres)
                .count();
        return new SightingNoise(
                Double.isNaN(share) ? null : share,
                Double.isNaN(metres) ? null : metres,
                Double.isNaN(radians) ? null : radians,
                outliers / (double) all.size(),
                correlationSeconds(all, bearings ? radians : metres));
    }

    private static double spread(List<Left> all, ToDoubleFunction<Left> part) {
        return Statistics.spread(all.stream().mapToDouble(part).filter(Double::isFinite));
    }

    /** Errors with correlation ρ differ by √(2 (1 - ρ)) of their size, and ρ = exp(-gap / time). */
    private static @Nullable Double correlationSeconds(List<Left> all, double std) {
        List<Left> pairs = all.stream()
                .filter(left -> left.gapSeconds < NEXT_SECONDS && Double.isFinite(left.change))
                .toList();
        if (pairs.size() < FEWEST || std == 0) {
            return null;
        }
        double correlation = 1 - Math.pow(spread(pairs, Left::change) / std, 2) / 2;
        return correlation < 0.1
                ? 0
                : Math.min(
                        60,
                        -Statistics.median(pairs.stream().mapToDouble(Left::gapSeconds))
                                / Math.log(Math.min(0.999, correlation)));
    }
}
