package covey.reference;

import com.fasterxml.jackson.annotation.JsonProperty;
import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.score.RobotSnapshot;
import covey.trial.ErrorPool;
import covey.trial.Runs;
import covey.trial.TrialReader;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The robots' localization error, estimated from a reference track: the mean square of their distance from it, plus its own variance.
 * Its components are the JSON keys of {@code covey score}.
 *
 * @param rmseM the measured error, where the log has truth, like {@code referenceRmseM}
 * @param notes what was left out, and which robots were wrong without knowing it
 * @param history the fleet's estimated error over time, as rows of seconds and metres
 * @param tracks each robot's reference track, thinned to what a plot can show, as rows of seconds, x and y
 */
public record EstimatedError(
        double estimatedRmseM,
        double referenceStdM,
        List<OfRobot> robots,
        List<OfRun> runs,
        @Nullable Double rmseM,
        @Nullable Double referenceRmseM,
        List<String> notes,
        String caveat,
        List<Vector> history,
        Map<String, List<Vector>> tracks) {
    /** The reference's own error is taken to be at most this many times what it states. */
    private static final double REFERENCE_STDS = 1.25;

    /** By the triangle inequality, the true RMSE is the robots' distance from the reference, give or take the reference's own error. */
    @JsonProperty
    public List<Double> estimatedRangeM() {
        double distance = Math.sqrt(Math.max(0, estimatedRmseM * estimatedRmseM - referenceStdM * referenceStdM));
        return List.of(
                Math.max(0, distance - REFERENCE_STDS * referenceStdM), distance + REFERENCE_STDS * referenceStdM);
    }

    private static final double LOOSE_METRES = 0.15;
    private static final int MOST_TIMES = 1500;
    private static final int MOST_TRACK_POINTS = 20_000;

    /** An idle robot hands its inputs over every three seconds, so a log may end that much short of them. */
    private static final double GAP_SECONDS = 3.5;

    /** The figures are absent for a robot that has no reference track. */
    public record OfRobot(
            String id,
            @Nullable Double estimatedRmseM,
            @Nullable Double worstM,
            @Nullable Double rmseM,
            double unscoredSeconds) {}

    /** The figures are absent for a run in which no robot has a reference track. */
    public record OfRun(
            double startSeconds,
            @Nullable Double estimatedRmseM,
            @Nullable Double referenceStdM) {}

    public static EstimatedError of(TrialReader trial, Reference reference) {
        Map<String, ErrorTally> tallies = new LinkedHashMap<>();
        reference.told.robots().forEach(id -> tallies.put(id, new ErrorTally(id)));
        ErrorTally fleet = new ErrorTally("");
        ErrorPool measured = ErrorPool.of(trial);
        Runs runs = trial.runs();
        Pose frame = Objects.requireNonNullElse(measured.frame(), Pose.origin(2));
        double endSeconds = trial.scoredSeconds();
        double binSeconds = Math.max(0.5, endSeconds / MOST_TIMES);
        double pointSeconds = Math.max(0.2, endSeconds * tallies.size() / MOST_TRACK_POINTS);
        Map<Long, DoubleSummaryStatistics> bins = new TreeMap<>();
        Map<String, List<Vector>> tracks = new LinkedHashMap<>();
        Set<String> unscored = trial.unscored();
        Map<Runs.Run, ErrorTally> byRun = new LinkedHashMap<>();
        runs.all().forEach(run -> byRun.put(run, new ErrorTally("")));
        trial.eachEstimate(sample -> {
            RobotSnapshot snapshot = sample.snapshot();
            Reference.Point point = reference.at(snapshot.robot(), sample.seconds());
            Vector truth = snapshot.truth() == null
                    ? null
                    : frame.toOuter(snapshot.truth().position());
            if (runs.holds(sample.seconds())) {
                tallies.computeIfAbsent(snapshot.robot(), ErrorTally::new)
                        .add(sample.seconds(), snapshot.estimate(), point, truth);
                if (!unscored.contains(snapshot.robot())) {
                    fleet.add(sample.seconds(), snapshot.estimate(), point, truth);
                    byRun.forEach((run, tally) -> {
                        if (run.holds(sample.seconds())) {
                            tally.add(sample.seconds(), snapshot.estimate(), point, truth);
                        }
                    });
                }
            }
            if (point != null && sample.seconds() <= endSeconds) {
                if (!unscored.contains(snapshot.robot())) {
                    bins.computeIfAbsent((long) (sample.seconds() / binSeconds), bin -> new DoubleSummaryStatistics())
                            .accept(Math.pow(
                                    point.errorMetres(snapshot.estimate().position()), 2));
                }
                List<Vector> track = tracks.computeIfAbsent(snapshot.robot(), id -> new ArrayList<>());
                if (track.isEmpty()
                        || sample.seconds() > track.get(track.size() - 1).x() + pointSeconds) {
                    track.add(Vector.of(
                                    sample.seconds(),
                                    point.pose().position().x(),
                                    point.pose().position().y())
                            .rounded(3));
                }
            }
        });
        return new EstimatedError(
                Objects.requireNonNullElse(ErrorTally.root(fleet.estimated), 0.0),
                Objects.requireNonNullElse(ErrorTally.root(fleet.variance), 0.0),
                tallies.values().stream().map(tally -> tally.summary(measured)).toList(),
                byRun.entrySet().stream()
                        .map(run -> new OfRun(
                                run.getKey().startSeconds(),
                                ErrorTally.root(run.getValue().estimated),
                                ErrorTally.root(run.getValue().variance)))
                        .toList(),
                measured.rmseMetres(),
                ErrorTally.root(fleet.ofReference),
                Stream.concat(
                                tallies.values().stream().flatMap(tally -> tally.notes(GAP_SECONDS)),
                                looseFrameNote(fleet))
                        .toList(),
                Reference.CAVEAT,
                bins.entrySet().stream()
                        .map(bin -> Vector.of(
                                        (bin.getKey() + 0.5) * binSeconds,
                                        Math.sqrt(bin.getValue().getAverage()))
                                .rounded(5))
                        .toList(),
                tracks);
    }

    private static Stream<String> looseFrameNote(ErrorTally fleet) {
        double variance = fleet.variance.getAverage();
        return variance > LOOSE_METRES * LOOSE_METRES && 2 * variance > fleet.estimated.getAverage()
                ? Stream.of(
                        "This trial has few marks or landmarks to fix its frame, so most of the estimate is the track's own uncertainty, and the true error may be much smaller. Add landmarks, or begin with the robots on marks and 'covey locate --marks'.")
                : Stream.empty();
    }
}
