package covey.slots;

import static java.util.Objects.requireNonNull;

import covey.analysis.Graph;
import covey.fleet.ControllerSpec;
import covey.fleet.ExchangeKind;
import covey.fleet.Fleet;
import covey.fleet.RobotSpec;
import covey.geometry.Vector;
import covey.law.RecordedValues;
import covey.law.UserRule;
import covey.usercode.UserCode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Each robot's instance of a user's rule, in the paper's model. A robot is named by its place in the fleet file. */
final class SlotRules {
    private final List<String> ids;
    private final List<UserRule> rules = new ArrayList<>();
    private final Map<Integer, Map<String, Graph.Edge>> edgesFrom = new HashMap<>();

    /** The rule must be compiled. */
    SlotRules(Fleet fleet, ControllerSpec rule, UserCode code, long seed) {
        ids = fleet.ids();
        SplittableRandom seeds = new SplittableRandom(~seed);
        for (RobotSpec robot : fleet.robots()) {
            UserRule own = new UserRule(robot.id(), rule, robot.parameters(), new RecordedValues(), seeds.nextLong());
            own.use(code.rule(rule, robot.id()));
            own.setTime(0);
            rules.add(own);
        }
    }

    void relink(Graph graph) {
        edgesFrom.clear();
        graph.edges()
                .forEach(edge -> edgesFrom
                        .computeIfAbsent(edge.from(), from -> new LinkedHashMap<>())
                        .put(edge.link().to(), edge));
    }

    UserRule at(int robot, double seconds) {
        rules.get(robot).setTime(seconds);
        return rules.get(robot);
    }

    /** The edges that are used when this one has been drawn. Only a broadcast has more than one, and its first is the one that was chosen. */
    List<Graph.Edge> choose(Graph.Edge drawn, Vector estimate, double seconds) {
        Map<String, Graph.Edge> own = requireNonNull(edgesFrom.get(drawn.from()));
        UserRule rule = at(drawn.from(), seconds);
        Graph.Edge chosen = own.get(
                rule.partner(estimate, List.copyOf(own.keySet()), drawn.link().to()));
        if (chosen == null) {
            return List.of();
        }
        return rule.exchange() != ExchangeKind.BROADCAST || chosen.to() >= rules.size()
                ? List.of(chosen)
                : Stream.concat(
                                Stream.of(chosen),
                                own.values().stream()
                                        .filter(edge -> edge.to() != chosen.to() && edge.to() < rules.size()))
                        .toList();
    }

    /** Why each robot's rule has failed, by the robot's id. */
    Map<String, String> failures() {
        return byRobot(UserRule::failure);
    }

    Map<String, Map<String, Double>> records() {
        return byRobot(rule ->
                rule.records().latest().isEmpty() ? null : rule.records().latest());
    }

    /** What has been recorded since this was last asked. */
    Map<String, Map<String, Double>> takeUnreported() {
        return byRobot(rule -> rule.records().takeUnreported());
    }

    private <T> Map<String, T> byRobot(Function<UserRule, @Nullable T> question) {
        Map<String, T> answers = new LinkedHashMap<>();
        for (int robot = 0; robot < rules.size(); robot++) {
            T answer = question.apply(rules.get(robot));
            if (answer != null) {
                answers.put(ids.get(robot), answer);
            }
        }
        return answers;
    }
}
