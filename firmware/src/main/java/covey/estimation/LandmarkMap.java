package covey.estimation;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import covey.estimation.integrity.Thresholds;
import covey.fleet.Rules;
import covey.geometry.Matrix;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import covey.message.PackedMatrix;
import covey.message.Surveyed;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Where the landmarks are: as the fleet file places them, or as the fleet surveys them. A survey is the weighted mean of
 * sightings. Robots take over each other's better surveys, and one that is good enough is fixed, so that the map cannot drift.
 */
public final class LandmarkMap {
    /** Nearer sightings than this are good enough to survey by. */
    private static final double MOST_RANGE_METRES = 2.2;

    private static final double USABLE_WEIGHT = 1 / (0.04 * 0.04);
    private static final double FIXED_WEIGHT = 1 / (0.006 * 0.006);
    private static final double BETTER_SHARE = 1.3;
    private static final double AGREEMENT_METRES = 0.35;

    /** What remains when noise is averaged away: the surveyor's own errors of pose and lens. */
    private static final double SURVEY_STD_METRES = 0.04;

    /** A landmark that is found again this near to its {@code at} was set aside wrongly. */
    private static final double RESTORED_METRES = 4 * SURVEY_STD_METRES;

    private static final double SMOOTHING = 0.05;

    /** The samples are of its error, the truth less the position. */
    public record Place(Vector position, double stdMetres, Matrix samples) {}

    /** With the weight 0, the place is only where it has been seen from afar. */
    private record Survey(Place place, double weight, double sinceSeconds, boolean usable) {}

    private final Rules rules;
    private final Map<String, Place> placed = new LinkedHashMap<>();
    private final Map<String, Survey> surveys = new TreeMap<>();
    private final Map<String, Integer> revisions = new TreeMap<>();
    private final Set<String> confirmed = new HashSet<>();
    private @Nullable Map<String, Place> known;

    public LandmarkMap(Rules rules) {
        this.rules = rules;
        rules.landmarks().forEach((id, at) -> {
            double std = requireNonNull(rules.room().posts().get(id)).stdMetres();
            Matrix covariance = Matrix.identity(at.dimension()).times(std * std + 1e-18);
            placed.put(id, new Place(at, std, ErrorSamples.draw(covariance, ErrorSamples.noiseOf(id))));
        });
    }

    /** Null for anything but a landmark whose place is known. */
    public @Nullable Place placeOf(String id) {
        Survey survey = surveys.get(id);
        if (placed.containsKey(id) && !isDisplaced(id)) {
            return placed.get(id);
        }
        return survey != null && survey.usable ? survey.place : null;
    }

    /** The place to test its sightings against. That stays its {@code at} for as long as it may be the fleet that is wrong. */
    public @Nullable Place testedPlaceOf(String id) {
        if (placed.containsKey(id) && !isOutnumbered(id)) {
            return placed.get(id);
        }
        Survey survey = surveys.get(id);
        return survey == null || survey.usable || !placed.containsKey(id)
                ? placeOf(id)
                : new Place(survey.place.position, AGREEMENT_METRES / 2, survey.place.samples);
    }

    /** Whether it is displaced, and more landmarks bear the fleet out than contradict it. */
    private boolean isOutnumbered(String id) {
        return isDisplaced(id)
                && confirmed.stream()
                                .filter(other -> placed.containsKey(other) && !isDisplaced(other))
                                .count()
                        > placed.keySet().stream().filter(this::isDisplaced).count();
    }

    public boolean isDisplaced(String id) {
        Survey survey = surveys.get(id);
        Place at = placed.get(id);
        return survey != null && at != null && survey.place.position.distanceTo(at.position) > RESTORED_METRES;
    }

    /** Where each landmark stands that is not at its {@code at}. */
    public Map<String, Vector> displaced() {
        Map<String, Vector> places = new TreeMap<>();
        surveys.forEach(
                (id, survey) -> places.compute(id, (key, none) -> isDisplaced(id) ? survey.place.position : null));
        return places;
    }

    /** It has been seen here for long enough, so unless that is known already, it is surveyed anew. */
    public void displace(String id, Vector seenAt) {
        Survey last = surveys.get(id);
        if (last == null || !isDisplaced(id) || last.place.position.distanceTo(seenAt) > AGREEMENT_METRES) {
            revisions.merge(id, 1, Integer::sum);
            put(
                    id,
                    new Survey(
                            new Place(seenAt, SURVEY_STD_METRES, Matrix.zero(seenAt.dimension(), ErrorSamples.SIZE)),
                            0,
                            0,
                            false));
        }
    }

    /** It has been seen here, which agrees with its {@code at}. Unless that agrees with its survey too, it has been put back, or never left. */
    public void review(String id, Vector seenAt) {
        confirmed.add(id);
        Survey survey = surveys.get(id);
        Place at = placed.get(id);
        if (survey != null
                && at != null
                && 3 * seenAt.distanceTo(at.position) < seenAt.distanceTo(survey.place.position)
                && isDisplaced(id)) {
            putBack(id);
        }
    }

    /** The robot's pose was wrong, and this landmark's {@code at} has helped to mend it. */
    public void restore(String id) {
        if (isDisplaced(id) && !isOutnumbered(id)) {
            putBack(id);
        }
    }

    private void putBack(String id) {
        revisions.merge(id, 1, Integer::sum);
        put(id, new Survey(requireNonNull(placed.get(id)), 0, 0, false));
    }

    /** Adds a sighting to its target's survey, if that is wanted. */
    public void see(StampedSighting stamped, Function<StampedSighting, @Nullable Place> placer) {
        String id = stamped.target();
        Survey last = surveys.get(id);
        boolean near = rules.isLandmark(id) && wantsSurvey(stamped.sighting());
        Place seen = near || (last != null && last.weight == 0 && isDisplaced(id)) ? placer.apply(stamped) : null;
        if (seen != null && near) {
            survey(id, seen.position, seen.stdMetres * seen.stdMetres, seen.samples, stamped.takenSeconds());
        } else if (seen != null
                && last != null
                && seen.position.distanceTo(last.place.position) < 2 * AGREEMENT_METRES) {
            put(id, new Survey(blend(last.place, seen.position, seen.samples, SMOOTHING), 0, 0, false));
        }
    }

    public boolean wantsSurvey(Sighting sighting) {
        Survey survey = surveys.get(sighting.target());
        return (!placed.containsKey(sighting.target()) || isDisplaced(sighting.target()))
                && sighting.rangeMetres() != null
                && sighting.rangeMetres() < MOST_RANGE_METRES
                && (survey == null || survey.weight < FIXED_WEIGHT);
    }

    /** Takes where one sighting puts a landmark. It is used once sightings have agreed for longer than a phantom lasts. */
    public void survey(String id, Vector position, double variance, Matrix samples, double nowSeconds) {
        Survey last = surveys.get(id);
        if (last != null && last.place.position.distanceTo(position) < AGREEMENT_METRES) {
            // A place that was seen from afar is worth a few sightings, or one noisy sighting could restore the
            // landmark.
            double weight = (last.weight == 0 ? 3 / variance : last.weight) + 1 / variance;
            double sinceSeconds = last.weight == 0 ? nowSeconds : last.sinceSeconds;
            boolean usable =
                    last.usable || (weight > USABLE_WEIGHT && nowSeconds - sinceSeconds > Thresholds.LASTING_SECONDS);
            put(
                    id,
                    new Survey(
                            blend(last.place, position, samples, 1 / variance / weight), weight, sinceSeconds, usable));
        } else if ((last == null || !last.usable) && !isNearItsAt(id, position)) {
            put(id, new Survey(new Place(position, SURVEY_STD_METRES, samples), 1 / variance, nowSeconds, false));
        }
    }

    /** One sighting there must not restore a landmark. */
    private boolean isNearItsAt(String id, Vector position) {
        Place at = placed.get(id);
        return at != null && surveys.containsKey(id) && at.position.distanceTo(position) < AGREEMENT_METRES;
    }

    private static Place blend(Place old, Vector position, Matrix samples, double share) {
        return new Place(
                old.position.plusScaled(share, position.minus(old.position)),
                SURVEY_STD_METRES,
                old.samples.times(1 - share).plus(samples.times(share)));
    }

    private void put(String id, Survey survey) {
        surveys.put(id, survey);
        known = null;
    }

    /** The weight of each usable survey; null if all landmarks are placed. */
    public @Nullable Map<String, Double> weights() {
        Map<String, Double> weights = new TreeMap<>();
        surveys.forEach(
                (id, survey) -> weights.compute(id, (key, none) -> survey.usable ? Math.ceil(survey.weight) : null));
        return weights.isEmpty() && placed.size() == rules.room().posts().size() ? null : weights;
    }

    /** Those that are better than a peer's, and those that have been revised, of which the peer may know nothing. Null if there are none. */
    public @Nullable List<Surveyed> betterThan(Map<String, Double> weights) {
        List<Surveyed> better = new ArrayList<>();
        surveys.forEach((id, own) -> {
            if (revisions.containsKey(id) || (own.usable && isBetter(own.weight, weights.getOrDefault(id, 0.0)))) {
                better.add(new Surveyed(
                        id,
                        own.place.position.rounded(4),
                        own.usable ? own.weight : 0,
                        PackedMatrix.fine(own.place.samples),
                        revisions.get(id)));
            }
        });
        return better.isEmpty() ? null : better;
    }

    private static boolean isBetter(double weight, double other) {
        return weight > other * (weight < FIXED_WEIGHT ? BETTER_SHARE : 1);
    }

    public void adopt(Surveyed theirs) {
        String id = theirs.landmark();
        Matrix samples = theirs.samples().unpack(rules.dimension(), ErrorSamples.SIZE);
        Survey own = surveys.get(id);
        int revision = requireNonNullElse(theirs.revision(), 0);
        int later = Integer.compare(revision, revisions.getOrDefault(id, 0));
        if (samples != null
                && theirs.position().dimension() == rules.dimension()
                && rules.isLandmark(id)
                && (revision > 0 || !placed.containsKey(id))
                && (later > 0
                        || (later == 0 && isBetter(theirs.weight(), own == null || !own.usable ? 0 : own.weight)))) {
            revisions.compute(id, (key, old) -> revision > 0 ? revision : null);
            put(
                    id,
                    new Survey(
                            new Place(theirs.position(), SURVEY_STD_METRES, samples),
                            Math.max(0, theirs.weight()),
                            0,
                            theirs.weight() > 0));
        }
    }

    /** Every landmark whose place is known. The map that it gives never changes. */
    public Map<String, Place> places() {
        if (known == null) {
            Map<String, Place> all = new LinkedHashMap<>();
            rules.room().posts().keySet().forEach(id -> all.compute(id, (key, none) -> placeOf(id)));
            known = Collections.unmodifiableMap(all);
        }
        return known;
    }

    /** The same with those that are only roughly known, whose posts must be kept off too. */
    public Map<String, Place> posts() {
        if (revisions.isEmpty()) {
            return places();
        }
        Map<String, Place> all = new LinkedHashMap<>(places());
        revisions.keySet().forEach(id -> all.putIfAbsent(id, requireNonNull(surveys.get(id)).place));
        return all;
    }
}
