package covey.estimation.integrity;

import covey.geometry.Pose;
import covey.geometry.Rotation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The likeliest set of sources that agree on a pose. Each source or pair that can propose a pose does so, and gathers those that agree with it.
 *
 * @param rival another explanation, at another pose, which is not ruled out
 */
public record Consensus(Explanation best, @Nullable Explanation rival) {
    /** Bearings or ranges alone propose no pose, so the fit begins from this many headings. */
    private static final int HEADINGS = 8;

    private static final int MOST_ROUNDS = 3;

    /** Null if no set that is admitted agrees. */
    public static @Nullable Consensus of(
            List<Source> sources, Pose guess, boolean ownAxes, Predicate<Explanation> admitted) {
        List<Explanation> found = explanations(sources, guess, ownAxes);
        // Shared sources that are wrong together still agree with each other, so that costs one fault, however many
        // they are.
        double sharedCost = Math.min(
                0,
                found.stream()
                        .mapToDouble(each -> each.shared().cost(each.fit().rank()))
                        .min()
                        .orElse(0));
        ToDoubleFunction<Explanation> cost = each -> {
            double apartCost = each.apart().cost(each.fit().rank());
            return Math.min(each.cost(), apartCost < 0 ? apartCost + sharedCost : Double.POSITIVE_INFINITY);
        };
        List<Explanation> ranked = found.stream()
                .filter(admitted)
                .sorted(Comparator.comparingDouble(cost))
                .toList();
        if (ranked.isEmpty()) {
            return null;
        }
        Explanation best = ranked.get(0);
        return new Consensus(
                best,
                ranked.stream()
                        .filter(other -> cost.applyAsDouble(other) < cost.applyAsDouble(best) + Thresholds.DECISIVE
                                && other.fit().isApartFrom(best.fit()))
                        .findFirst()
                        .orElse(null));
    }

    private static List<Explanation> explanations(List<Source> sources, Pose guess, boolean ownAxes) {
        List<Explanation> found = new ArrayList<>();
        BiConsumer<List<Source>, Pose> propose = (seed, pose) ->
                Optional.ofNullable(gather(seed, pose, sources, ownAxes)).ifPresent(found::add);
        List<Source> weak = new ArrayList<>();
        for (int one = 0; one < sources.size(); one++) {
            Source source = sources.get(one);
            PoseConstraint.Match match = source.constraints().get(0).match();
            if ((source.constraints().size() > 1 || source.trust() >= 1 || sources.size() == 1)
                    && isNew(List.of(source), found)) {
                propose.accept(List.of(source), match == null ? guess : aligned(match, guess.heading()));
            }
            for (int other = 0; other < one && match != null; other++) {
                List<Source> pair = List.of(source, sources.get(other));
                PoseConstraint.Match second =
                        sources.get(other).constraints().get(0).match();
                if (second != null && isNew(pair, found)) {
                    propose.accept(pair, aligned(match, ownAxes ? turnBetween(match, second) : guess.heading()));
                }
            }
            if (source.constraints().size() == 1) {
                weak.add(source);
            }
        }
        if (weak.stream().anyMatch(source -> source.constraints().get(0).match() == null)) {
            for (int step = 0; step < (ownAxes ? HEADINGS : 1); step++) {
                propose.accept(weak, guess.turned(2 * Math.PI * step / HEADINGS));
            }
        }
        return found;
    }

    private static boolean isNew(List<Source> seed, List<Explanation> found) {
        return found.stream().noneMatch(each -> each.agreeing().containsAll(seed));
    }

    private static Rotation turnBetween(PoseConstraint.Match one, PoseConstraint.Match other) {
        return Rotation.toward(other.fleet().minus(one.fleet()))
                .minus(Rotation.toward(other.local().minus(one.local())));
    }

    private static Pose aligned(PoseConstraint.Match match, Rotation heading) {
        return new Pose(match.fleet().minus(heading.rotate(match.local())), heading);
    }

    /** Drops the worst source while any disagrees, then takes in those that agree, and so on. Null if the seed itself is not upheld. */
    private static @Nullable Explanation gather(List<Source> seed, Pose guess, List<Source> sources, boolean ownAxes) {
        List<Source> agreeing = new ArrayList<>(seed);
        List<Source> untried = new ArrayList<>(sources);
        untried.removeAll(seed);
        PoseFit fit = PoseFit.of(agreeing, guess, ownAxes);
        if (seed.size() <= 2 && worst(agreeing, fit) != null) {
            return null;
        }
        for (int round = 0; ; round++) {
            for (Source worst = worst(agreeing, fit); worst != null; worst = worst(agreeing, fit)) {
                agreeing.remove(worst);
                fit = PoseFit.of(agreeing, fit.pose(), ownAxes);
            }
            PoseFit sofar = fit;
            List<Source> joining = untried.stream()
                    .filter(source -> sofar.disagreement(source, false) < 1)
                    .toList();
            if (joining.isEmpty() || round == MOST_ROUNDS) {
                return agreeing.isEmpty() ? null : Explanation.of(fit, agreeing);
            }
            untried.removeAll(joining);
            agreeing.addAll(joining);
            fit = PoseFit.of(agreeing, fit.pose(), ownAxes);
        }
    }

    private static @Nullable Source worst(List<Source> agreeing, PoseFit fit) {
        Source worst = null;
        double most = 1;
        for (Source source : agreeing) {
            double disagreement = fit.disagreement(source, true);
            if (!(disagreement < most)) {
                most = disagreement;
                worst = source;
            }
        }
        return worst;
    }
}
