package covey.sweep;

import covey.reference.EstimatedFigures;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** How a sweep's keys, values and measures are written for a reader. */
final class Wording {
    private static final Map<String, String> MEASURES = Map.ofEntries(
            Map.entry("localization_rmse_m", "localization RMSE (m)"),
            Map.entry("mean_localization_rmse_m", "localization RMSE over the run (m)"),
            Map.entry("reference_std_m", "uncertainty of the reference track (m)"),
            Map.entry("estimated_rmse_m", "estimated localization RMSE over the run (m)"),
            Map.entry("battery_volts", "lowest battery (V)"),
            Map.entry("start_error_deg", "start error (°)"),
            Map.entry("aligned_rmse_m", "RMSE after alignment (m)"),
            Map.entry("formation_rmse_m", "formation RMSE (m)"),
            Map.entry("goal_rmse_m", "distance to goals (m)"),
            Map.entry("goal_distance_m", "believed distance to goals (m)"),
            Map.entry("navigation_rmse_m", "navigation RMSE (m)"),
            Map.entry("law_error_m", "law's distance from navigation (m)"),
            Map.entry("law_messages", "messages sent"),
            Map.entry("mean_drift", "drift of the mean"),
            Map.entry("bearing_error", "bearing error (m²)"),
            Map.entry("inside_95", "share inside the 95% region"),
            Map.entry("messages_per_robot_per_s", "messages per robot (1/s)"),
            Map.entry("settled_seconds", "time to settle (s)"),
            Map.entry("located_seconds", "time to locate (s)"),
            Map.entry("seconds", "duration (s)"));

    private Wording() {}

    static String measure(String name) {
        if (name.startsWith(EstimatedFigures.PREFIX) && !MEASURES.containsKey(name)) {
            return "estimated " + measure(name.substring(EstimatedFigures.PREFIX.length()));
        }
        return name.startsWith(RunCurves.RECORD)
                ? name.substring(RunCurves.RECORD.length())
                : MEASURES.getOrDefault(
                        name,
                        name.replaceFirst("_(m|s)$", " ($1)")
                                .replaceFirst("_volts$", " (V)")
                                .replace('_', ' '));
    }

    static String key(String key) {
        return key.endsWith(".source")
                ? key.replace(".source", "")
                : key.replaceFirst("^(gains|(rule|controller)\\.parameters)\\.", "");
    }

    /** A file is named without its folder and ending, unless that would make two values alike. */
    static String value(SweepPlan.Varied varied, String value) {
        UnaryOperator<String> stem = name -> name.replaceAll(".*/|\\.(java|py)$", "")
                .replaceAll("_|(?<=[a-z])(?=[A-Z])", " ")
                .toLowerCase(Locale.ROOT);
        return varied.key().endsWith(".source")
                        && varied.values().stream().map(stem).distinct().count()
                                == varied.values().size()
                ? stem.apply(value)
                : value;
    }

    /** The name of a combination, by those of its keys that are wanted and have more than one value. */
    static String combination(SweepPlan plan, int combination, IntPredicate wanted) {
        return IntStream.range(0, plan.varied().size())
                .filter(key ->
                        wanted.test(key) && plan.varied().get(key).values().size() > 1)
                .mapToObj(key -> {
                    SweepPlan.Varied varied = plan.varied().get(key);
                    String value = value(varied, varied.values().get(plan.valueIndex(combination, key)));
                    return varied.key().endsWith(".source") || varied.key().equals("estimator")
                            ? value
                            : key(varied.key()) + " " + value;
                })
                .collect(Collectors.joining(", "));
    }
}
