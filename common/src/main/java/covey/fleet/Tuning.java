package covey.fleet;

import covey.law.GossipLaw;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The values of a fleet file that can change while the fleet runs, as one robot has them. */
public record Tuning(Gains gains, GossipLaw law, CodeParameters controller, CodeParameters rule) {
    private static final String CONTROLLER = "controller.parameters.";
    private static final String RULE = "rule.parameters.";

    /** Every such value of a fleet, by its key. A robot whose step is not the fleet's has a key of its own, which only robots read. */
    public static Map<String, Double> valuesOf(Fleet fleet) {
        Gains gains = fleet.rules().gains();
        Map<String, Double> values = new TreeMap<>(Map.of(
                "gains.alpha",
                gains.alpha(),
                "gains.sigma",
                gains.sigma(),
                "gains.theta",
                gains.theta(),
                "gains.heading",
                gains.heading()));
        values.keySet().removeIf(key -> whyUnused(key, fleet.rules()) != null);
        Stream.ofNullable(fleet.controller())
                .forEach(spec ->
                        spec.parameters().numbers().forEach((name, value) -> values.put(CONTROLLER + name, value)));
        Stream.ofNullable(fleet.rule())
                .forEach(spec -> spec.parameters().numbers().forEach((name, value) -> values.put(RULE + name, value)));
        fleet.robots().stream()
                .filter(robot -> robot.alpha() != gains.alpha() && robot.alpha() != 0)
                .forEach(robot -> values.put(ownAlpha(robot.id()), robot.alpha()));
        return values;
    }

    /** Why a gain would change nothing in this fleet. Null if it would. */
    public static @Nullable String whyUnused(String key, Rules rules) {
        boolean gossips = rules.estimator() == EstimatorKind.GOSSIP;
        return switch (key) {
            case "gains.alpha" -> gossips ? null : "fusion weighs each sighting by its uncertainty";
            case "gains.sigma" -> rules.task() == Task.FORMATION ? null : "these robots do not drive";
            case "gains.theta" -> rules.leader() != null ? null : "this fleet has no leader";
            case "gains.heading" ->
                gossips && !rules.hasWheels() && rules.sensing().ownFrame()
                        ? null
                        : "it serves only gossip on points with their own axes";
            default -> null;
        };
    }

    /** Whether an operator may set the value that has this key. */
    public static boolean isSettable(String key) {
        return !key.startsWith("robots.");
    }

    private static String ownAlpha(String robot) {
        return "robots." + robot + ".alpha";
    }

    /** A robot's, with these values in place of its file's. A beacon's step stays 0. */
    public static Tuning of(RobotConfig config, Map<String, Double> values) {
        Gains told = config.rules().gains();
        Gains gains = new Gains(
                values.getOrDefault("gains.alpha", told.alpha()),
                values.getOrDefault("gains.sigma", told.sigma()),
                values.getOrDefault("gains.theta", told.theta()),
                values.getOrDefault("gains.heading", told.heading()));
        GossipLaw law = config.law();
        double alpha = law.alpha() == 0
                ? 0
                : values.getOrDefault(ownAlpha(config.id()), values.getOrDefault("gains.alpha", law.alpha()));
        return new Tuning(
                gains,
                new GossipLaw(alpha, gains.theta(), law.leaderWeight()),
                parameters(config.controller(), CONTROLLER, values).overriddenBy(config.ownParameters()),
                parameters(config.rule(), RULE, values).overriddenBy(config.ownParameters()));
    }

    private static CodeParameters parameters(@Nullable ControllerSpec spec, String prefix, Map<String, Double> values) {
        return spec == null
                ? CodeParameters.NONE
                : spec.parameters().withNumbers((key, told) -> values.getOrDefault(prefix + key, told));
    }
}
