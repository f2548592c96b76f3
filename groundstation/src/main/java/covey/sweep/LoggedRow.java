package covey.sweep;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import covey.fleet.Fleet;
import covey.geometry.Pose;
import covey.message.Json;
import covey.reference.EstimatedError;
import covey.reference.EstimatedFigures;
import covey.reference.Reference;
import covey.trial.Entry;
import covey.trial.TrialReader;
import covey.trial.TrialSink;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;

/** A sweep's row for a run on real robots, which is worked out from the run's trial log. */
public final class LoggedRow {
    private LoggedRow() {}

    /** The log holds one run, or several where the fleet file's script has paused it. */
    public static ObjectNode of(
            TrialReader trial, Fleet fleet, double seconds, int curveSteps, DoubleConsumer progress) {
        Reference reference = Reference.of(trial, progress);
        Entry.RunMark start = trial.runMarks().get(0);
        double endSeconds = trial.scoredSeconds();
        Map<Double, Map<String, Double>> estimated = EstimatedFigures.of(trial, reference);
        List<Entry> entries = new ArrayList<>(List.of(start));
        entries.addAll(trial.scores());
        trial.eachRecord(entries::add);
        entries.removeIf(entry -> entry.seconds() < start.seconds() || entry.seconds() > endSeconds);
        entries.sort(Comparator.comparingDouble(Entry::seconds));
        RunCurves curves = new RunCurves(seconds, curveSteps, trial.unscored(), TrialSink.NONE);
        for (Entry entry : entries) {
            curves.write(entry);
            if (entry instanceof Entry.Scored) {
                curves.estimate(requireNonNull(estimated.get(entry.seconds())));
            }
        }
        EstimatedError whole = EstimatedError.of(trial, reference);
        String[] verdict = requireNonNull(trial.verdict()).split(": ", 2);
        ObjectNode row = Json.MAPPER
                .createObjectNode()
                .put("verdict", verdict[0])
                .put("verdict_detail", verdict[1])
                .put("errors", whole.rmseM() == null ? "estimated" : "measured")
                .put("seconds", seconds);
        curves.present().forEach(row::put);
        row.put("estimated_rmse_m", whole.estimatedRmseM());
        row.put("reference_std_m", whole.referenceStdM());
        Stream.ofNullable(whole.rmseM()).forEach(metres -> row.put("mean_localization_rmse_m", metres));
        putStartErrors(trial.frameAt(start.seconds()), fleet, row);
        return curves.withCurves(row, seconds);
    }

    /** How far from its start pose the worst robot really stood, where there is truth. */
    private static void putStartErrors(List<Entry.Sample> frame, Fleet fleet, ObjectNode row) {
        List<Pose> offsets = frame.stream()
                .map(Entry.Sample::snapshot)
                .filter(robot -> robot.truth() != null)
                .map(robot -> requireNonNull(robot.truth())
                        .relativeTo(fleet.robot(robot.robot()).orElseThrow().placed()))
                .toList();
        offsets.stream()
                .mapToDouble(offset -> offset.position().norm())
                .max()
                .ifPresent(metres -> row.put("start_error_m", metres));
        offsets.stream()
                .mapToDouble(offset -> Math.abs(offset.heading().radians()))
                .max()
                .ifPresent(radians -> row.put("start_error_deg", Math.toDegrees(radians)));
    }
}
