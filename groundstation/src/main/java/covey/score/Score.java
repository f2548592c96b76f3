package covey.score;

import static java.util.Objects.requireNonNull;

import covey.fleet.Link;
import covey.fleet.Task;
import covey.geometry.Vector;
import covey.message.Estimate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The fleet's errors at one moment. Those named as errors need truth, and are absent without it.
 *
 * @param localizationRmseM estimates against true positions
 * @param alignedRmseM the same after the best translation and turn, which no fleet without beacons can know
 * @param formationRmseM true positions against goals, after the best translation
 * @param bearingError the paper's Σ ‖A_ij (x̂_j - x̂_i)‖², in m², with true bearings
 * @param disagreement of a consensus task
 * @param goalDistanceM estimates against goals: what the robots believe
 * @param residualM sightings against estimates
 * @param statedStdM the uncertainty that the robots state
 * @param lawErrorM the gossip law's estimates against navigation's, which needs no truth
 * @param lawMessages how many messages the gossip law has sent so far in this run
 * @param meanDrift in leaderless consensus, the distance of the states' mean from the limit of the paper's law
 */
public record Score(
        @Nullable Double localizationRmseM,
        @Nullable Double alignedRmseM,
        @Nullable Double formationRmseM,
        @Nullable Double bearingError,
        @Nullable Double disagreement,
        @Nullable Double goalDistanceM,
        @Nullable Double residualM,
        @Nullable Double statedStdM,
        @Nullable Double lawErrorM,
        @Nullable Long lawMessages,
        @Nullable Double meanDrift) {
    public static final Score NONE = new Score(null, null, null, null, null, null, null, null, null, null, null);

    /** The bearing error is summed over the given links. */
    public static Score of(Task task, List<RobotSnapshot> fleet, @Nullable Vector leader, List<Link> links) {
        if (fleet.isEmpty()) {
            return NONE;
        }
        if (task == Task.CONSENSUS) {
            return new Score(
                    null,
                    null,
                    null,
                    null,
                    Errors.disagreement(estimates(fleet), leader),
                    null,
                    null,
                    null,
                    null,
                    null,
                    null);
        }
        List<RobotSnapshot> known =
                fleet.stream().filter(each -> each.truth() != null).toList();
        List<RobotSnapshot> placed =
                fleet.stream().filter(each -> each.goal() != null).toList();
        List<RobotSnapshot> both =
                placed.stream().filter(each -> each.truth() != null).toList();
        return new Score(
                known.isEmpty() ? null : Errors.rmse(estimates(known), truths(known)),
                known.size() < 2 ? null : Errors.rmseAfterAlignment(estimates(known), truths(known)),
                both.isEmpty() ? null : Errors.rmseAfterTranslation(truths(both), goals(both)),
                known.size() < 2 || links.isEmpty() ? null : bearingError(known, links),
                null,
                placed.isEmpty() ? null : Errors.rmse(estimates(placed), goals(placed)),
                rootMeanSquare(fleet, Estimate::residualMetres),
                fleet.get(0).estimate().covariance() == null ? null : rootMeanSquare(fleet, Estimate::stdMetres),
                fleet.get(0).estimate().navigation() == null
                        ? null
                        : rootMeanSquare(
                                fleet,
                                each -> each.position()
                                        .distanceTo(each.navigated().position())),
                null,
                null);
    }

    public Score withLawMessages(@Nullable Long count) {
        return new Score(
                localizationRmseM,
                alignedRmseM,
                formationRmseM,
                bearingError,
                disagreement,
                goalDistanceM,
                residualM,
                statedStdM,
                lawErrorM,
                count,
                meanDrift);
    }

    Score withMeanDrift(@Nullable Double drift) {
        return new Score(
                localizationRmseM,
                alignedRmseM,
                formationRmseM,
                bearingError,
                disagreement,
                goalDistanceM,
                residualM,
                statedStdM,
                lawErrorM,
                lawMessages,
                drift);
    }

    /** The one figure that says whether the task is done. */
    public @Nullable Double errorOf(Task task) {
        return switch (task) {
            case CONSENSUS -> disagreement;
            case LOCALIZATION -> localizationRmseM;
            case FORMATION -> formationRmseM;
        };
    }

    /** The translation that best takes goals to true positions, if any robot has both. */
    public static @Nullable Vector formationOffset(List<RobotSnapshot> fleet) {
        List<RobotSnapshot> both = fleet.stream()
                .filter(each -> each.truth() != null && each.goal() != null)
                .toList();
        return both.isEmpty() ? null : Errors.offset(truths(both), goals(both));
    }

    private static double bearingError(List<RobotSnapshot> known, List<Link> links) {
        Map<String, RobotSnapshot> byId = known.stream().collect(Collectors.toMap(RobotSnapshot::robot, each -> each));
        double sum = 0;
        for (Link link : links) {
            RobotSnapshot from = byId.get(link.from());
            RobotSnapshot to = byId.get(link.to());
            if (from != null && to != null) {
                Vector bearing = requireNonNull(to.truth())
                        .position()
                        .minus(requireNonNull(from.truth()).position())
                        .unit();
                Vector apart = to.estimate().position().minus(from.estimate().position());
                sum += Math.pow(apart.plusScaled(-apart.dot(bearing), bearing).norm(), 2);
            }
        }
        return sum;
    }

    private static double rootMeanSquare(List<RobotSnapshot> fleet, ToDoubleFunction<Estimate> figure) {
        return Math.sqrt(fleet.stream()
                .mapToDouble(each -> Math.pow(figure.applyAsDouble(each.estimate()), 2))
                .average()
                .orElse(0));
    }

    private static List<Vector> estimates(List<RobotSnapshot> fleet) {
        return fleet.stream().map(each -> each.estimate().position()).toList();
    }

    private static List<Vector> truths(List<RobotSnapshot> fleet) {
        return fleet.stream()
                .map(each -> requireNonNull(each.truth()).position())
                .toList();
    }

    private static List<Vector> goals(List<RobotSnapshot> fleet) {
        return fleet.stream().map(each -> requireNonNull(each.goal())).toList();
    }

    /** The names of {@link #figures}, as the log and its exports have them. */
    public static final List<String> NAMES = List.of(
            "localization_rmse_m",
            "aligned_rmse_m",
            "formation_rmse_m",
            "bearing_error",
            "disagreement",
            "goal_distance_m",
            "residual_m",
            "stated_std_m",
            "law_error_m",
            "law_messages",
            "mean_drift");

    public List<@Nullable Number> figures() {
        return Arrays.asList(
                localizationRmseM,
                alignedRmseM,
                formationRmseM,
                bearingError,
                disagreement,
                goalDistanceM,
                residualM,
                statedStdM,
                lawErrorM,
                lawMessages,
                meanDrift);
    }
}
