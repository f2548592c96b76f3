package covey.replay;

import covey.fleet.EstimatorKind;
import covey.trial.Entry;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;

/**
 * A MR.CLAM recording in which one robot sees nothing for 20 s, while its odometry misses part of a turn.
 *
 * @param startSeconds from the start of the replay
 */
public record BlindSpell(String robot, double startSeconds, double missedRadians) {
    private static final double BLIND_SECONDS = 20;
    private static final double ALLOWED_SECONDS = 3;

    /** The robot's error 3 s after it has seen two targets, the same without the spell's missed turn, and all that was named. */
    public record Recovery(double errorMetres, double unharmedMetres, Set<String> suspects) {}

    public Recovery replay(Path folder, EstimatorKind estimator) {
        Set<String> suspects = new TreeSet<>();
        Set<String> unharmed = new TreeSet<>();
        double errorMetres = errorMetres(folder, estimator, missedRadians, suspects);
        double unharmedMetres = errorMetres(folder, estimator, 0, unharmed);
        suspects.removeAll(unharmed);
        return new Recovery(errorMetres, unharmedMetres, suspects);
    }

    private double errorMetres(Path folder, EstimatorKind estimator, double radians, Set<String> suspects) {
        Recording recording = Recording.read(folder);
        Recording.Track track = recording.robots().get(robot);
        double begin = recording.startSeconds() + startSeconds;
        Predicate<double[]> blind = row -> row[0] >= begin && row[0] < begin + BLIND_SECONDS;
        track.odometry.rows().stream().filter(blind).forEach(row -> row[2] -= radians / BLIND_SECONDS);
        // No barcode has this number.
        track.measurements.rows().stream().filter(blind).forEach(row -> row[1] = -1);
        Set<String> seen = new HashSet<>();
        double dueSeconds = track.measurements.rows().stream()
                        .filter(row -> row[0] >= begin && recording.subjects().containsKey((int) row[1]))
                        .filter(row -> seen.add(recording.subjects().get((int) row[1])) && seen.size() == 2)
                        .findFirst()
                        .orElseThrow()[0]
                - recording.startSeconds()
                + ALLOWED_SECONDS;
        double[] errorMetres = {Double.NaN};
        Replay.Result result = new Replay(recording)
                .run(estimator, recording.robots().keySet(), 0, 0, entry -> {
                    if (entry instanceof Entry.Sample sample
                            && sample.snapshot().robot().equals(robot)
                            && sample.seconds() <= dueSeconds) {
                        errorMetres[0] = sample.snapshot()
                                .estimate()
                                .position()
                                .distanceTo(sample.snapshot().truth().position());
                    }
                });
        result.robots().forEach(each -> suspects.addAll(each.suspects()));
        return errorMetres[0];
    }
}
