package covey.station;

import covey.fleet.Fleet;
import covey.fleet.Tuning;
import covey.fleet.file.FleetFile;
import covey.fleet.file.RobotsCopy;
import covey.input.BadInputException;
import covey.input.Spelling;
import covey.input.Value;
import covey.input.YamlEditor;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** Works out what a fleet's gains and parameters come to once an operator has changed some. */
public final class Retuning {
    private Retuning() {}

    /** Gives every value that the robots are then to have. It throws for a value that the fleet file would not take, or that diverges. */
    public static Map<String, Double> of(Fleet fleet, Map<String, Double> present, Map<String, Double> changes) {
        Map<String, String> settings = new LinkedHashMap<>();
        present.forEach((key, value) -> {
            if (Tuning.isSettable(key)) {
                settings.put(key, value.toString());
            }
        });
        if (changes.isEmpty()) {
            throw new BadInputException("Nothing is set. Send values like {\"gains.alpha\": 0.1}.");
        }
        for (Map.Entry<String, Double> change : changes.entrySet()) {
            String unused = Tuning.whyUnused(change.getKey(), fleet.rules());
            if (unused != null) {
                throw new BadInputException(change.getKey() + " would change nothing, because " + unused + ".");
            }
            if (!settings.containsKey(change.getKey())) {
                throw new BadInputException("'" + change.getKey() + "' cannot be set on a running fleet. "
                        + Spelling.remedy(change.getKey(), settings.keySet()));
            }
            settings.put(change.getKey(), change.getValue().toString());
        }
        // The robots' copy names no other file.
        Fleet changed = FleetFile.parse(fleet.name(), RobotsCopy.of(fleet).text(), Path.of(""), settings);
        Plan.check(changed).divergence().ifPresent(reason -> {
            throw new RefusedException("The fleet would diverge, so nothing is changed. " + reason);
        });
        return Tuning.valuesOf(changed);
    }

    /** The values for an edited fleet file. What the operator has set holds, unless the edit changes that very value. */
    public static Map<String, Double> after(Fleet before, Map<String, Double> present, Fleet edited) {
        Map<String, Double> earlier = Tuning.valuesOf(before);
        Map<String, Double> values = Tuning.valuesOf(edited);
        Map<String, Double> kept = new TreeMap<>(present);
        kept.entrySet()
                .removeIf(set -> !Tuning.isSettable(set.getKey())
                        || set.getValue().equals(earlier.get(set.getKey()))
                        || !Objects.equals(earlier.get(set.getKey()), values.get(set.getKey())));
        return kept.isEmpty() ? values : of(edited, values, kept);
    }

    /** Whether two fleets differ in nothing but the values that can change while they run. */
    public static boolean suffices(Fleet one, Fleet other) {
        return rest(one).equals(rest(other))
                && settable(one).equals(settable(other))
                && one.namedFiles().digest().equals(other.namedFiles().digest());
    }

    private static List<String> settable(Fleet fleet) {
        return Tuning.valuesOf(fleet).keySet().stream()
                .filter(Tuning::isSettable)
                .toList();
    }

    private static String rest(Fleet fleet) {
        return new YamlEditor(Value.parse(fleet.name(), fleet.text()))
                .remove("gains")
                .remove("controller", "parameters")
                .remove("rule", "parameters")
                .text();
    }
}
