package covey.reference;

import covey.fleet.Task;
import covey.geometry.Scalars;
import covey.score.RobotSnapshot;
import covey.score.Score;
import covey.trial.Entry;
import covey.trial.TrialReader;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoubleConsumer;

/** The figures that need truth, at each moment of a trial that has a score, with the reference track in the place of truth. */
public final class EstimatedFigures {
    public static final String PREFIX = "estimated_";

    private record Report(RobotSnapshot snapshot, Reference.Point point) {}

    private EstimatedFigures() {}

    /** By time, and then by name. */
    public static NavigableMap<Double, Map<String, Double>> of(TrialReader trial, Reference reference) {
        Set<String> unscored = trial.unscored();
        Deque<Entry.Scored> moments = new ArrayDeque<>(trial.scores());
        Map<String, Report> latest = new TreeMap<>();
        NavigableMap<Double, Map<String, Double>> figures = new TreeMap<>();
        DoubleConsumer fillUntil = seconds -> {
            while (!moments.isEmpty() && moments.element().seconds() < seconds) {
                figures.put(moments.remove().seconds(), figuresOf(latest.values()));
            }
        };
        trial.eachEstimate(sample -> {
            fillUntil.accept(sample.seconds());
            RobotSnapshot logged = sample.snapshot();
            Reference.Point point =
                    unscored.contains(logged.robot()) ? null : reference.at(logged.robot(), sample.seconds());
            if (point != null) {
                latest.put(
                        logged.robot(),
                        new Report(
                                new RobotSnapshot(logged.robot(), logged.estimate(), point.pose(), logged.goal()),
                                point));
            }
        });
        fillUntil.accept(Double.POSITIVE_INFINITY);
        return figures;
    }

    private static Map<String, Double> figuresOf(Collection<Report> reports) {
        Map<String, Double> figures = new LinkedHashMap<>();
        // The track's own uncertainty is much the same for every law. Added to the distances, it would hide how the
        // laws differ.
        reports.stream()
                .mapToDouble(report -> Scalars.square(report.point
                        .pose()
                        .position()
                        .distanceTo(report.snapshot.estimate().position())))
                .average()
                .ifPresent(square -> figures.put(PREFIX + "localization_rmse_m", Math.sqrt(square)));

        Double formation = Score.of(
                        Task.FORMATION, reports.stream().map(Report::snapshot).toList(), null, List.of())
                .formationRmseM();
        if (formation != null) {
            figures.put(PREFIX + "formation_rmse_m", formation);
        }
        return figures;
    }
}
