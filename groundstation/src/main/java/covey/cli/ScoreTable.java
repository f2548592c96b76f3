package covey.cli;

import static covey.input.BadInputException.require;

import covey.cli.ReferenceCommands.ScoreTrial;
import covey.input.Numbers;
import covey.reference.Reference;
import covey.reference.ScoredRun;
import covey.storage.SafeFiles;
import covey.sweep.SweepJournal;
import covey.trial.TrialReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Scores several logs, with a row for each run. */
final class ScoreTable {
    private ScoreTable() {}

    /** Returns the exit status, which is a failure if any log cannot be scored. */
    static int print(List<Path> given, Terminal terminal) throws IOException {
        List<Path> logs = new ArrayList<>();
        for (Path path : given) {
            logs.addAll(Files.isDirectory(path) ? logsIn(path) : List.of(path));
        }
        // A fit is slow, so a wrong name is found first.
        logs.forEach(log -> new TrialReader(log).close());
        List<ScoredRun> runs = new ArrayList<>();
        for (Path log : logs.stream().distinct().toList()) {
            try (TrialReader trial = terminal.open(log)) {
                runs.addAll(ScoredRun.allOf(trial, ReferenceCommands.progress(terminal)));
            }
        }
        require(!runs.isEmpty(), "The fleet was never started in any of these logs, so there is no run to score.");
        terminal.result(Map.of("runs", runs, "caveat", Reference.CAVEAT), () -> table(runs) + "\n" + Reference.CAVEAT);
        List<String> errors = runs.stream()
                .flatMap(run -> Stream.ofNullable(run.error()))
                .distinct()
                .toList();
        errors.forEach(terminal.err()::println);
        return errors.isEmpty() ? 0 : Covey.FAILED;
    }

    /** A sweep's folder has its logs one level down. */
    private static List<Path> logsIn(Path folder) throws IOException {
        Path holder =
                Files.exists(folder.resolve(SweepJournal.NAME)) && Files.isDirectory(folder.resolve(SweepJournal.LOGS))
                        ? folder.resolve(SweepJournal.LOGS)
                        : folder;
        List<Path> logs = SafeFiles.list(holder).stream()
                .filter(file -> file.toString().matches("(?is).*\\.(db|sqlite3?)"))
                .sorted(Comparator.<Path>comparingInt(file -> file.toString().length())
                        .thenComparing(Comparator.naturalOrder()))
                .toList();
        require(!logs.isEmpty(), folder + " holds no trial log. Name files or folders with logs that end in .db.");
        return logs;
    }

    private static String table(List<ScoredRun> runs) {
        List<List<String>> rows = new ArrayList<>(List.of(List.of(
                "log", "run", "verdict", "seconds", "estimated RMSE, m", "reference's std, m", "measured RMSE, m")));
        runs.forEach(run -> rows.add(List.of(
                run.log(),
                String.valueOf(run.run()),
                Objects.requireNonNullElse(run.verdict(), "-"),
                Numbers.brief(run.seconds()),
                ScoreTrial.figure(run.estimatedRmseM()),
                ScoreTrial.figure(run.referenceStdM()),
                ScoreTrial.figure(run.rmseM()))));
        return Terminal.table(rows);
    }
}
