package covey.score;

import static java.util.Objects.requireNonNull;

import covey.fleet.Fleet;
import covey.fleet.Link;
import covey.fleet.RobotSpec;
import covey.fleet.Task;
import covey.geometry.Vector;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What a fleet's figures are taken over.
 *
 * @param unscored the robots that are left out
 * @param steps each robot's α. Gossip without an anchor keeps the mean that is weighted by their inverses
 * @param limit that mean at the start; absent unless the task is leaderless consensus
 * @param hasRule whether a user's rule runs, which need not keep that mean
 */
public record Scoring(
        Task task,
        Set<String> unscored,
        Map<String, Double> steps,
        @Nullable Vector limit,
        boolean hasRule) {
    public static Scoring of(Fleet fleet) {
        Map<String, Double> steps = fleet.robots().stream().collect(Collectors.toMap(RobotSpec::id, RobotSpec::alpha));
        boolean keepsMean = fleet.rules().task() == Task.CONSENSUS && !fleet.anchored() && !steps.containsValue(0.0);
        return new Scoring(
                fleet.rules().task(),
                fleet.unscored(),
                steps,
                keepsMean ? mean(fleet.robots(), robot -> robot.prior().pose().position(), RobotSpec::alpha) : null,
                fleet.rule() != null);
    }

    private static <T> Vector mean(List<T> robots, Function<T, Vector> state, ToDoubleFunction<T> step) {
        Vector sum = Vector.zero(state.apply(robots.get(0)).dimension());
        double weight = 0;
        for (T robot : robots) {
            sum = sum.plusScaled(1 / step.applyAsDouble(robot), state.apply(robot));
            weight += 1 / step.applyAsDouble(robot);
        }
        return sum.times(1 / weight);
    }

    public List<RobotSnapshot> scored(List<RobotSnapshot> fleet) {
        return unscored.isEmpty()
                ? fleet
                : fleet.stream()
                        .filter(robot -> !unscored.contains(robot.robot()))
                        .toList();
    }

    /** The bearing error is summed over the given links. */
    public Score score(List<RobotSnapshot> fleet, @Nullable Vector leader, List<Link> links) {
        List<RobotSnapshot> scored = scored(fleet);
        Score score = Score.of(task, scored, leader, links);
        return limit == null || scored.isEmpty()
                ? score
                : score.withMeanDrift(mean(
                                scored,
                                robot -> robot.estimate().position(),
                                robot -> requireNonNull(steps.get(robot.robot())))
                        .distanceTo(limit));
    }
}
