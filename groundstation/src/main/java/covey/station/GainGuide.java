package covey.station;

import covey.analysis.Check;
import covey.fleet.Fleet;
import covey.fleet.Tuning;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What an operator needs to know of one gain or parameter.
 *
 * @param safeBelow the fleet is stable from 0 up to this, where that is known
 */
public record GainGuide(
        String name, String meaning, String unit, @Nullable Double safeBelow) {
    /** For each value that can be set, by its key. */
    public static Map<String, GainGuide> of(Fleet fleet) {
        Map<String, GainGuide> guides = new TreeMap<>();
        Tuning.valuesOf(fleet).keySet().stream()
                .filter(Tuning::isSettable)
                .forEach(key -> guides.put(key, of(key, fleet)));
        return guides;
    }

    private static GainGuide of(String key, Fleet fleet) {
        return switch (key) {
            case "gains.alpha" ->
                new GainGuide(
                        "alpha",
                        "The share of a disagreement that gossip removes.",
                        "per exchange",
                        Plan.check(fleet).largestSafeAlpha());
            case "gains.sigma" ->
                new GainGuide(
                        "sigma",
                        "The share of the way to its place that a robot covers.",
                        fleet.rules().hasWheels() ? "per second" : "per exchange",
                        Check.largestSafeSigma(fleet.rules()));
            case "gains.theta" ->
                new GainGuide(
                        "theta", "The neighbour's share of a step. The rest follows the leader.", "of a step", 1.0);
            case "gains.heading" ->
                new GainGuide(
                        "heading",
                        "The share of a bearing's residual that is taken out of the heading.",
                        "per exchange",
                        1.0);
            default ->
                new GainGuide(
                        key.substring(key.indexOf(".parameters.") + ".parameters.".length()),
                        "A parameter of your " + key.substring(0, key.indexOf('.')) + ".",
                        "",
                        null);
        };
    }
}
