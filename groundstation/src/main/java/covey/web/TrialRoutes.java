package covey.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import covey.export.CsvExport;
import covey.export.McapExport;
import covey.export.Report;
import covey.geometry.Vector;
import covey.input.BadInputException;
import covey.input.Value;
import covey.message.Estimate;
import covey.message.Json;
import covey.message.Location;
import covey.message.RobotState;
import covey.reference.EstimatedError;
import covey.reference.Reference;
import covey.score.RobotSnapshot;
import covey.station.RefusedException;
import covey.storage.SafeFiles;
import covey.trial.Entry;
import covey.trial.Summary;
import covey.trial.TrialReader;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.NotFoundResponse;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The routes that read past trials: the logs in one folder, and no other file. */
final class TrialRoutes {
    /** A file that cannot be read has an error, and the time when it was last changed. */
    private record Listed(
            String name,
            String fleet,
            String started,
            String source,
            double seconds,
            @Nullable String verdict,
            @Nullable String error) {}

    /** A logged sample, in the words of the live status. The position is the true one. */
    private record Played(
            double seconds,
            String id,
            Estimate estimate,
            @Nullable Vector position,
            @Nullable Vector goal,
            RobotState state,
            @Nullable String partner,
            @Nullable Location location) {
        static Played of(Entry.Sample sample) {
            RobotSnapshot snapshot = sample.snapshot();
            return new Played(
                    sample.seconds(),
                    snapshot.robot(),
                    snapshot.estimate(),
                    snapshot.truth() == null ? null : snapshot.truth().position(),
                    snapshot.goal(),
                    sample.state(),
                    sample.partner(),
                    sample.located() ? null : Location.LOCATING);
        }
    }

    private interface Reading {
        void read(Context context, TrialReader trial) throws IOException;
    }

    private static final String SQLITE_HEADER = "SQLite format 3";

    private final Path folder;

    /** A fit takes seconds or minutes, and the page asks for several things from one. */
    private String fittedFor = "";

    private @Nullable Reference fitted;

    TrialRoutes(Path folder) {
        this.folder = folder;
    }

    void addTo(RoutesConfig routes) {
        routes.get(
                "/api/trials",
                context -> StationServer.send(
                        context,
                        logs().stream()
                                .map(TrialRoutes::describe)
                                .sorted(Comparator.comparing((Listed log) -> log.error == null)
                                        .thenComparing(Listed::started)
                                        .reversed())
                                .toList()));
        routes.get("/api/trials/{name}", opening((context, trial) -> {
            ObjectNode summary = Json.MAPPER.valueToTree(Summary.of(trial));
            Stream.ofNullable(trial.incompleteness()).forEach(warning -> summary.put("incomplete", warning));
            StationServer.send(context, summary);
        }));
        routes.get(
                "/api/trials/{name}/frame",
                opening((context, trial) -> StationServer.send(
                        context,
                        trial
                                .frameAt(Value.parse("seconds", requireNonNullElse(context.queryParam("seconds"), "0"))
                                        .number())
                                .stream()
                                .map(Played::of)
                                .toList())));
        routes.get("/api/trials/{name}/reference", opening((context, trial) -> {
            Reference reference = referenceOf(trial);
            // Without one, the fit is asked for again so that it says why.
            StationServer.send(
                    context,
                    EstimatedError.of(trial, reference == null ? Reference.of(trial, share -> {}) : reference));
        }));
        routes.get(
                "/api/trials/{name}/report.html",
                opening((context, trial) -> named(context, "inline", ".html")
                        .contentType("text/html; charset=utf-8")
                        .result(new Report(trial, referenceOf(trial)).html().getBytes(UTF_8))));
        routes.get(
                "/api/trials/{name}/samples.csv",
                opening((context, trial) -> CsvExport.write(
                        trial,
                        referenceOf(trial),
                        CsvExport.Sheet.SAMPLES,
                        new OutputStreamWriter(
                                named(context, "attachment", ".csv")
                                        .contentType("text/csv")
                                        .outputStream(),
                                UTF_8))));
        routes.get("/api/trials/{name}/trial.db", opening((context, trial) -> {
            if (!trial.isClosed()) {
                throw new RefusedException(
                        "That log is still open, or was not closed. Copy it together with its -wal file.");
            }
            named(context, "attachment", ".db")
                    .contentType("application/vnd.sqlite3")
                    .result(Files.newInputStream(trial.file()));
        }));
        routes.get(
                "/api/trials/{name}/trial.mcap",
                opening((context, trial) -> McapExport.write(
                        trial,
                        referenceOf(trial),
                        named(context, "attachment", ".mcap")
                                .contentType("application/octet-stream")
                                .outputStream())));
    }

    /** Has a browser save the answer under the trial's name. */
    private static Context named(Context context, String disposition, String ending) {
        String name = context.pathParam("name").replaceFirst("\\.[^.]*$", "") + ending;
        return context.header(
                "Content-Disposition",
                disposition + "; filename=\"" + name.replaceAll("[^\\w .,()+=-]", "_") + "\"; filename*=UTF-8''"
                        + URLEncoder.encode(name, UTF_8).replace("+", "%20"));
    }

    private synchronized @Nullable Reference referenceOf(TrialReader trial) {
        String state =
                trial.file() + " " + trial.fact("started") + " " + trial.scoredSeconds() + " " + trial.inputCount();
        if (!state.equals(fittedFor)) {
            fitted = Reference.ifAny(trial, share -> {});
            fittedFor = state;
        }
        return fitted;
    }

    private Handler opening(Reading reading) {
        return context -> {
            Path file = logs().stream()
                    .filter(log -> log.getFileName().toString().equals(context.pathParam("name")))
                    .findFirst()
                    .orElseThrow(() -> new NotFoundResponse("There is no such trial."));
            try (TrialReader trial = new TrialReader(file)) {
                reading.read(context, trial);
            }
        };
    }

    private List<Path> logs() throws IOException {
        return SafeFiles.list(folder).stream()
                .filter(file -> file.toString().matches("(?is).*\\.(db|sqlite3?)") || isDatabase(file))
                .toList();
    }

    private static boolean isDatabase(Path file) {
        if (!Files.isRegularFile(file)) {
            return false;
        }
        try (InputStream in = Files.newInputStream(file)) {
            return Arrays.equals(in.readNBytes(SQLITE_HEADER.length()), SQLITE_HEADER.getBytes(UTF_8));
        } catch (IOException unreadable) {
            return false;
        }
    }

    private static Listed describe(Path file) {
        String name = file.getFileName().toString();
        try (TrialReader trial = new TrialReader(file)) {
            return new Listed(
                    name,
                    trial.fact("fleet"),
                    trial.fact("started"),
                    trial.fact("source"),
                    trial.scoredSeconds(),
                    trial.verdict(),
                    null);
        } catch (BadInputException e) {
            return new Listed(
                    name,
                    "",
                    Instant.ofEpochMilli(file.toFile().lastModified()).toString(),
                    "",
                    0,
                    null,
                    String.valueOf(e.getMessage())
                            .replace(file.toString(), "It")
                            .replaceFirst(" Name a .*", ""));
        }
    }
}
