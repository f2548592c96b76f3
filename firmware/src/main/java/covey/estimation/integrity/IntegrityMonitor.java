package covey.estimation.integrity;

import covey.estimation.SensorError;
import covey.fleet.Prior;
import covey.fleet.Rules;
import covey.geometry.Pose;
import covey.geometry.Vector;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Asks, a few times a second, whether the robot's own prediction and all that it has lately seen agree. When they do not, the
 * {@link Consensus} says which is wrong. docs/locating.md has the outcomes.
 */
public final class IntegrityMonitor {
    private static final double PERIOD_SECONDS = 0.2;

    /** A source that has been blamed is kept this long, in case a second one comes to agree with it. */
    private static final double BLAMED_SECONDS = 30;

    /** A turn on the spot takes about this long. */
    private static final double TURN_SECONDS = 3.5;

    /** No estimate is better than this, whatever it states. */
    private static final double LEAST_STD_METRES = 0.02;

    private static final double LEAST_STD_RADIANS = 0.01;

    /** What the check came to. */
    public sealed interface Finding {}

    /** The prediction stands. These landmarks have long been the odd ones, and these agree; each is seen at that place. */
    public record Upheld(Map<String, Vector> displaced, Map<String, Vector> confirmed) implements Finding {}

    /** The prediction is the odd one, and the other sources give this pose. */
    public record Lost(PoseFit fit, List<String> agreeing) implements Finding {}

    /** Two explanations remain, which are this far apart. */
    public record Doubt(double metres, double sinceSeconds, double lastSeconds) {
        public boolean isLasting() {
            return lastSeconds - sinceSeconds > Thresholds.LASTING_SECONDS;
        }
    }

    private final Rules rules;
    private final boolean looks;
    private final ConstraintWindow window;
    private final Pose origin;
    private final Set<ConstraintWindow.Key> fresh = new LinkedHashSet<>();
    private final Disagreements disagreements = new Disagreements();

    private @Nullable Doubt doubt;
    private double checkedSeconds;
    private double borneOutSeconds = Double.NEGATIVE_INFINITY;
    private boolean metLandmark;

    /** Of the last prediction that nothing disputed. The fleet as a whole is taken to be about as sure. */
    private double soundStdMetres = Double.POSITIVE_INFINITY;

    /** Looks says whether the robot turns to look round when it is in doubt, as one in a replay cannot. */
    public IntegrityMonitor(Rules rules, boolean looks) {
        this.looks = looks;
        this.rules = rules;
        window = new ConstraintWindow(rules);
        origin = Pose.origin(rules.dimension());
    }

    /** The estimator has moved its pose by this much, on its odometry alone. */
    public void move(Pose change) {
        window.move(change);
    }

    /** The robot's pose now, in the frame that constraints are to be given in. */
    public Pose pose() {
        return window.pose();
    }

    /** A neighbour's constraint comes with the estimator's surprise, since only that knows how much of their error the two share. */
    public void add(String id, ConstraintWindow.Kind kind, PoseConstraint constraint, double surprise, double seconds) {
        window.add(id, kind, constraint, surprise, seconds);
        fresh.add(new ConstraintWindow.Key(id, kind));
    }

    public boolean isDue(double nowSeconds) {
        return nowSeconds >= checkedSeconds + PERIOD_SECONDS;
    }

    public Finding check(Prior predicted, Supplier<SensorError> sensor, double nowSeconds) {
        checkedSeconds = nowSeconds;
        window.keys()
                .removeIf(key -> window.lastSeconds(key)
                        < nowSeconds - (disagreements.isBlamed(key) ? BLAMED_SECONDS : ConstraintWindow.KEPT_SECONDS));
        disagreements.keepOnly(window.keys());
        fresh.retainAll(window.keys());
        Prior prior = new Prior(
                predicted.pose(),
                StrictMath.hypot(LEAST_STD_METRES, predicted.stdMetres()),
                StrictMath.hypot(LEAST_STD_RADIANS, predicted.stdRadians()));
        boolean disputed = prior.stdRadians() > PoseFit.VAGUE_RADIANS && !fresh.isEmpty();
        Map<String, Vector> displaced = new TreeMap<>();
        Map<String, Vector> confirmed = new TreeMap<>();
        for (ConstraintWindow.Key key : fresh) {
            PoseConstraint.Match seen = judge(key, prior, sensor, nowSeconds);
            Disagreements.Dissent dissent = disagreements.dissentOf(key);
            disputed |= dissent != null;
            if (seen != null && (dissent == null ? disagreements.fitsWell(key) : dissent.isLastingFault())) {
                (dissent == null ? confirmed : displaced)
                        .put(key.id(), prior.pose().toOuter(seen.local()));
            }
        }
        soundStdMetres = disputed || doubt != null ? Math.min(soundStdMetres, prior.stdMetres()) : prior.stdMetres();
        Lost lost = disputed ? resolve(prior, sensor.get(), nowSeconds) : null;
        fresh.clear();
        // What was seen only for a moment, and not again in a whole turn, was a phantom.
        if (doubt != null
                && ((!disputed && borneOutSeconds > doubt.lastSeconds)
                        || (!doubt.isLasting() && nowSeconds > doubt.lastSeconds + ConstraintWindow.KEPT_SECONDS))) {
            disagreements.blameAllBut(List.of());
            doubt = null;
        }
        return lost != null ? lost : new Upheld(doubt == null ? displaced : Map.of(), confirmed);
    }

    /** Tests one source against the prediction alone. For a landmark that has been seen enough, it gives the point that was seen. */
    private PoseConstraint.@Nullable Match judge(
            ConstraintWindow.Key key, Prior prior, Supplier<SensorError> sensor, double nowSeconds) {
        Source source = isNeighbour(key) ? null : sourceOf(key, Double.NEGATIVE_INFINITY, sensor.get(), 0, nowSeconds);
        double disagreement = source == null ? 0 : PoseFit.of(prior).disagreement(source, false);
        boolean agrees = source == null ? !window.isMostlySurprising(key, Thresholds.limit(2)) : disagreement < 1;
        if (source != null) {
            disagreements.noteStrain(
                    key, disagreement, () -> source.constraints().get(0).missMetres(prior.pose()));
        }
        boolean enough = window.count(key) >= Thresholds.LEAST_SIGHTINGS;
        PoseConstraint.Match seen = source != null && key.kind() == ConstraintWindow.Kind.LANDMARK
                ? source.constraints().get(0).match()
                : null;
        if (agrees) {
            disagreements.noteAgreement(key);
            borneOutSeconds = bearsOut(key) ? Math.max(borneOutSeconds, window.firstSeconds(key)) : borneOutSeconds;
            metLandmark |= enough && key.kind() == ConstraintWindow.Kind.LANDMARK;
        } else if (enough || (doubt != null && doubt.isLasting())) {
            // A prediction that has long been in doubt is no reason to take a sighting for an outlier.
            disagreements.noteDissent(
                    key,
                    window.medianSeconds(key),
                    seen == null ? null : prior.pose().toOuter(seen.local()),
                    // The earlier place is as uncertain as this one, which doubles the variance between them.
                    place -> source != null && PoseFit.of(prior).disagreement(source.standingAt(place), false) < 2);
        }
        return enough ? seen : null;
    }

    private @Nullable Lost resolve(Prior prior, SensorError sensor, double nowSeconds) {
        Map<Source, ConstraintWindow.Key> sources = sourcesSinceOnset(prior, sensor, nowSeconds);
        boolean anchored = sources.values().stream().anyMatch(key -> !isNeighbour(key));
        // Among neighbours alone, the error that the whole fleet shares does not count.
        Source prediction = new Source(
                "",
                Source.constraintsOf(
                        anchored ? prior : new Prior(prior.pose(), LEAST_STD_METRES, prior.stdRadians()), origin),
                true,
                0);
        Consensus consensus = Consensus.of(
                Stream.concat(Stream.of(prediction), sources.keySet().stream()).toList(),
                prior.pose(),
                rules.sensing().ownFrame(),
                each -> each.agreeing().contains(prediction) || mayOverrule(each, sources, nowSeconds));
        if (consensus == null) {
            return null;
        }
        Explanation best = consensus.best();
        List<ConstraintWindow.Key> agreeing = best.agreeing().stream()
                .flatMap(source -> Stream.ofNullable(sources.get(source)))
                .toList();
        boolean upheld = best.agreeing().contains(prediction);
        boolean found = !upheld
                || (prior.stdRadians() > PoseFit.VAGUE_RADIANS && best.fit().stdRadians() < PoseFit.VAGUE_RADIANS);
        if (consensus.rival() != null || !(found || agreeing.stream().anyMatch(this::bearsOut))) {
            noteDoubt(sources, prior);
            return null;
        }
        doubt = null;
        if (!found) {
            disagreements.blameAllBut(agreeing);
            return null;
        }
        // Those that bore the old pose out are overruled. Of the rest, only what fits the new pose and holds no
        // surprise at the old one is kept.
        List<ConstraintWindow.Key> overruled = sources.values().stream()
                .filter(key -> !agreeing.contains(key) && (disagreements.isBlamed(key) || !disagreements.dissents(key)))
                .toList();
        disagreements.restart(overruled, nowSeconds);
        window.keys().removeIf(key -> !overruled.contains(key) && (isNeighbour(key) || !agreeing.contains(key)));
        return new Lost(
                anchored ? best.fit() : best.fit().widened(soundStdMetres / Math.sqrt(2)),
                agreeing.stream().map(ConstraintWindow.Key::id).toList());
    }

    /** A source that agreed before the trouble began says nothing about it, and has been counted in the prediction already. */
    private Map<Source, ConstraintWindow.Key> sourcesSinceOnset(Prior prior, SensorError sensor, double nowSeconds) {
        double onsetSeconds = disagreements.onsetSeconds();
        List<ConstraintWindow.Key> keys = window.keys().stream()
                .filter(key -> disagreements.dissents(key) || window.lastSeconds(key) >= onsetSeconds)
                .toList();
        long neighbours = keys.stream().filter(IntegrityMonitor::isNeighbour).count();
        // Against a landmark, neighbours share the robot's own error, and all together must count for no more than it
        // does.
        double sharedMetres = neighbours == keys.size() ? 0 : Math.sqrt(neighbours / 2.0) * prior.stdMetres();

        Map<Source, ConstraintWindow.Key> sources = new LinkedHashMap<>();
        for (ConstraintWindow.Key key : keys) {
            double sinceSeconds = disagreements.dissents(key) ? Double.NEGATIVE_INFINITY : onsetSeconds;
            sources.put(sourceOf(key, sinceSeconds, sensor, isNeighbour(key) ? sharedMetres : 0, nowSeconds), key);
        }
        return sources;
    }

    private Source sourceOf(
            ConstraintWindow.Key key, double sinceSeconds, SensorError sensor, double placeMetres, double nowSeconds) {
        return new Source(
                key.id(),
                List.of(window.median(key, sinceSeconds, origin, sensor, placeMetres, nowSeconds)),
                isNeighbour(key),
                key.kind().isInstrument() ? 2 : 0);
    }

    /**
     * One source is as likely to be wrong as this robot is, and two agree by chance too often to be followed before a look round has
     * failed to find a third. Sources that have all been overruled once cannot turn that round, and a wheel may still be slipping, so
     * one of them must have been seen just now.
     */
    private boolean mayOverrule(Explanation explanation, Map<Source, ConstraintWindow.Key> sources, double nowSeconds) {
        List<ConstraintWindow.Key> keys =
                explanation.agreeing().stream().map(sources::get).toList();
        // A source that agrees with both poses speaks for neither.
        List<ConstraintWindow.Key> against =
                keys.stream().filter(key -> !disagreements.fitsWell(key)).toList();
        boolean hasLooked = !looks || (doubt != null && nowSeconds > doubt.sinceSeconds + TURN_SECONDS);
        return explanation.cost() < 0
                && against.stream().anyMatch(key -> !disagreements.isBlamed(key))
                && keys.stream().anyMatch(fresh::contains)
                && (explanation.apart().trust() > 0 || (distinct(against) > 1 && (hasLooked || distinct(keys) > 2)));
    }

    private static long distinct(List<ConstraintWindow.Key> keys) {
        return keys.stream().map(ConstraintWindow.Key::id).distinct().count();
    }

    private void noteDoubt(Map<Source, ConstraintWindow.Key> sources, Prior prior) {
        sources.forEach((source, key) -> {
            Disagreements.Dissent dissent = disagreements.dissentOf(key);
            if (dissent != null && !dissent.blamed() && (doubt == null || dissent.lastSeconds() > doubt.lastSeconds)) {
                doubt = new Doubt(
                        source.constraints().get(0).missMetres(prior.pose()),
                        doubt == null ? dissent.sinceSeconds() : doubt.sinceSeconds,
                        dissent.lastSeconds());
            }
        });
    }

    private static boolean isNeighbour(ConstraintWindow.Key key) {
        return key.kind() == ConstraintWindow.Kind.NEIGHBOUR || key.kind() == ConstraintWindow.Kind.WITNESS;
    }

    private boolean bearsOut(ConstraintWindow.Key key) {
        return key.kind().bearsOut() && disagreements.fitsWell(key);
    }

    /**
     * Whether the estimator should be spared this landmark's sightings. A filter soon takes in an error that is too small to be named, and
     * then hides it. So the most strained landmark is withheld too, which costs little, until a nearer view clears or convicts it.
     * A robot whose heading rests on its wheels cannot do without it.
     */
    public boolean isSetAside(String landmark) {
        var key = new ConstraintWindow.Key(landmark, ConstraintWindow.Kind.LANDMARK);
        return disagreements.dissents(key)
                || (disagreements.isMostStrained(key) && rules.sensing().hasHeadingSensor());
    }

    /** What it has long been seeing where it should not be. */
    public List<String> suspects(double nowSeconds) {
        return disagreements.suspects(nowSeconds);
    }

    /** How far another explanation that has not been ruled out would put the robot from its pose. */
    public double rivalMetres() {
        // In a contest, it is the robot that is wrong only about half the time.
        return Math.max(doubt == null ? 0 : doubt.metres, disagreements.contestedMetres() / Math.sqrt(2));
    }

    public @Nullable Doubt doubt() {
        return doubt;
    }

    /** Whether something that it sees has lately agreed with it, and nothing is in doubt. */
    public boolean isBorneOut(double nowSeconds) {
        return doubt == null && borneOutSeconds > nowSeconds - ConstraintWindow.KEPT_SECONDS;
    }

    /** Whether a landmark has borne the prediction out. */
    public boolean hasMetLandmark() {
        return metLandmark;
    }
}
