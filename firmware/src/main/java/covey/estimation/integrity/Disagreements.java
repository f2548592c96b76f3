package covey.estimation.integrity;

import covey.geometry.Vector;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * How each source stands with the prediction. One is <i>strained</i> if it fits worse than most sound ones, <i>dissents</i> if it has
 * failed the test, and is <i>blamed</i> once the consensus has gone against it.
 */
final class Disagreements {
    /**
     * By constraints that were taken from the first time to the last.
     *
     * @param steadySeconds since when it has been seen at one place. Two phantoms with a time between them are no lasting fault
     * @param place where it was last seen, for a landmark whose sightings fix a point
     */
    record Dissent(
            double sinceSeconds,
            double steadySeconds,
            double lastSeconds,
            @Nullable Vector place,
            boolean blamed) {
        boolean isLastingFault() {
            return blamed && lastSeconds > steadySeconds + Thresholds.LASTING_SECONDS;
        }

        Dissent withBlame() {
            return new Dissent(sinceSeconds, steadySeconds, lastSeconds, place, true);
        }
    }

    /** As a share of the limit, and as the distance that the robot would have to be from its pose. */
    private record Strain(double share, double metres) {}

    private final Map<ConstraintWindow.Key, Dissent> dissents = new LinkedHashMap<>();
    private final Map<ConstraintWindow.Key, Strain> strains = new LinkedHashMap<>();

    void keepOnly(Set<ConstraintWindow.Key> keys) {
        dissents.keySet().retainAll(keys);
        strains.keySet().retainAll(keys);
    }

    void noteStrain(ConstraintWindow.Key key, double share, DoubleSupplier metres) {
        strains.compute(
                key, (same, old) -> share < Thresholds.STRAINED_SHARE ? null : new Strain(share, metres.getAsDouble()));
    }

    void noteAgreement(ConstraintWindow.Key key) {
        dissents.remove(key);
    }

    /** The test says whether its latest sightings also fit a place where it was seen before. */
    void noteDissent(ConstraintWindow.Key key, double seconds, @Nullable Vector place, Predicate<Vector> fits) {
        dissents.merge(
                key,
                new Dissent(seconds, seconds, seconds, place, false),
                (old, next) -> new Dissent(
                        old.sinceSeconds,
                        old.place == null || fits.test(old.place) ? old.steadySeconds : seconds,
                        Math.max(old.lastSeconds, seconds),
                        place,
                        old.blamed));
    }

    void blameAllBut(List<ConstraintWindow.Key> agreeing) {
        dissents.replaceAll((key, old) -> agreeing.contains(key) ? old : old.withBlame());
    }

    /** The pose has been replaced, against the word of these. */
    void restart(List<ConstraintWindow.Key> overruled, double nowSeconds) {
        dissents.clear();
        strains.clear();
        overruled.forEach(key -> dissents.put(key, new Dissent(nowSeconds, nowSeconds, nowSeconds, null, true)));
    }

    @Nullable
    Dissent dissentOf(ConstraintWindow.Key key) {
        return dissents.get(key);
    }

    boolean dissents(ConstraintWindow.Key key) {
        return dissents.containsKey(key);
    }

    boolean fitsWell(ConstraintWindow.Key key) {
        return !dissents.containsKey(key) && !strains.containsKey(key);
    }

    boolean isBlamed(ConstraintWindow.Key key) {
        Dissent dissent = dissents.get(key);
        return dissent != null && dissent.blamed;
    }

    boolean isMostStrained(ConstraintWindow.Key key) {
        Strain strain = strains.get(key);
        return strain != null && strains.values().stream().noneMatch(other -> other.share > strain.share);
    }

    /** When the latest dissent that is still undecided began. */
    double onsetSeconds() {
        return dissents.values().stream()
                .filter(dissent -> !dissent.blamed)
                .mapToDouble(Dissent::sinceSeconds)
                .max()
                .orElse(Double.NEGATIVE_INFINITY);
    }

    /** How far the robot would be out if a source that only just passes were right. */
    double contestedMetres() {
        double metres = 0;
        for (Map.Entry<ConstraintWindow.Key, Strain> each : strains.entrySet()) {
            if (each.getValue().share > Thresholds.CONTESTED_SHARE && !dissents(each.getKey())) {
                metres = Math.max(metres, each.getValue().metres);
            }
        }
        return metres;
    }

    /** The landmarks and neighbours that it has long been seeing where they should not be. */
    List<String> suspects(double nowSeconds) {
        List<String> ids = new ArrayList<>();
        dissents.forEach((key, dissent) -> {
            if ((key.kind() == ConstraintWindow.Kind.NEIGHBOUR || key.kind() == ConstraintWindow.Kind.LANDMARK)
                    && dissent.isLastingFault()
                    && dissent.lastSeconds > nowSeconds - ConstraintWindow.KEPT_SECONDS) {
                ids.add(key.id());
            }
        });
        return ids;
    }
}
