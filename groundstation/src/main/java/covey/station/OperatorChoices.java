package covey.station;

import covey.geometry.Vector;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What an operator has asked for in place of the fleet file's formation, and how far it has been carried out.
 *
 * @param formation with the keys of a fleet file
 * @param goals of single robots, given since
 * @param held the robots that the operator holds still, if any
 * @param travelledShare of the route, once the formation has set off: 1 at its end
 * @param places which robot has which place of the formation, by where that begins
 */
public record OperatorChoices(
        @Nullable Map<String, Object> formation,
        Map<String, Vector> goals,
        @Nullable List<String> held,
        @Nullable Double travelledShare,
        @Nullable Map<String, Vector> places) {
    public OperatorChoices(
            @Nullable Map<String, Object> formation,
            Map<String, Vector> goals,
            @Nullable List<String> held,
            @Nullable Double travelledShare) {
        this(formation, goals, held, travelledShare, null);
    }

    public OperatorChoices withPlaces(@Nullable Map<String, Vector> shared) {
        return new OperatorChoices(formation, goals, held, travelledShare, shared);
    }

    public static final OperatorChoices NONE = new OperatorChoices(null, Map.of());

    public OperatorChoices(@Nullable Map<String, Object> formation, Map<String, Vector> goals) {
        this(formation, goals, null, null);
    }

    OperatorChoices plus(Map<String, Vector> more) {
        Map<String, Vector> all = new TreeMap<>(goals);
        all.putAll(more);
        return new OperatorChoices(formation, all, held, travelledShare, places);
    }

    /** The same formation and goals. */
    public OperatorChoices with(@Nullable List<String> nowHeld, @Nullable Double share) {
        return new OperatorChoices(formation, goals, nowHeld, share, places);
    }
}
