package covey.reference;

import covey.input.BadInputException;
import covey.trial.ErrorPool;
import covey.trial.Runs;
import covey.trial.TrialReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A row of {@code covey score} on several logs. Its components are the JSON keys.
 *
 * @param run counts from 1 in its log
 * @param rmseM the measured error, where the log has truth
 * @param error why the log cannot be scored
 */
public record ScoredRun(
        String log,
        int run,
        @Nullable String verdict,
        double seconds,
        @Nullable Double estimatedRmseM,
        @Nullable Double referenceStdM,
        @Nullable Double rmseM,
        @Nullable Map<String, Double> parameters,
        @Nullable String error) {

    /** A log of a replay or of an early release is one run. A station's log in which the fleet was never started has none. */
    public static List<ScoredRun> allOf(TrialReader trial, DoubleConsumer progress) {
        String log = trial.file().toString();
        List<Runs.Run> runs = trial.runs().all();
        if (runs.isEmpty() && trial.marksRuns() && trial.fact("source").equals("station")) {
            return List.of();
        }
        EstimatedError estimated = null;
        String error = null;
        try {
            estimated = EstimatedError.of(trial, Reference.of(trial, progress));
        } catch (BadInputException e) {
            error = e.getMessage();
        }
        ErrorPool measured = ErrorPool.of(trial);
        if (runs.isEmpty()) {
            return List.of(new ScoredRun(
                    log,
                    1,
                    wordOf(trial.verdict()),
                    trial.seconds(),
                    estimated == null ? null : estimated.estimatedRmseM(),
                    estimated == null ? null : estimated.referenceStdM(),
                    measured.rmseMetres(),
                    null,
                    error));
        }
        List<ScoredRun> rows = new ArrayList<>();
        for (Runs.Run run : runs) {
            EstimatedError.OfRun fitted =
                    estimated == null ? null : estimated.runs().get(rows.size());
            // A simulator adds its own verdict on the last run, which knows the truth.
            rows.add(new ScoredRun(
                    log,
                    rows.size() + 1,
                    wordOf(rows.size() == runs.size() - 1 ? trial.verdict() : run.verdict()),
                    Math.min(run.endSeconds(), trial.scoredSeconds()) - run.startSeconds(),
                    fitted == null ? null : fitted.estimatedRmseM(),
                    fitted == null ? null : fitted.referenceStdM(),
                    measured.rmseMetres(run),
                    run.parameters(),
                    error));
        }
        return rows;
    }

    private static @Nullable String wordOf(@Nullable String sentence) {
        return sentence == null ? null : sentence.split(":", 2)[0];
    }
}
