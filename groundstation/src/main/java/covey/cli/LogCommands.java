package covey.cli;

import static covey.input.Numbers.brief;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import covey.export.CsvExport;
import covey.export.McapExport;
import covey.export.Report;
import covey.export.TumExport;
import covey.input.SafeFiles;
import covey.message.Json;
import covey.station.RefusedException;
import covey.trial.Summary;
import covey.trial.TrialLog;
import covey.trial.TrialReader;
import covey.truth.Registration;
import covey.truth.TruthFile;
import covey.truth.TruthMerge;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that work on a trial log after the trial. */
final class LogCommands {
    private LogCommands() {}

    abstract static class OnLog implements Callable<Integer> {
        @Parameters(index = "0", paramLabel = "LOG", description = "The trial log.")
        Path log = Path.of("");

        @Option(names = "--out", paramLabel = "PATH", description = "Where to write. Default: beside the log.")
        private @Nullable Path out;

        @Mixin
        Terminal terminal = new Terminal();

        abstract String ending();

        abstract void write(TrialReader trial, Path target) throws IOException;

        @Override
        public Integer call() {
            Path target = out != null ? out : Path.of(log.toString().replaceFirst("\\.[^./\\\\]*$", "") + ending());
            try (TrialReader trial = new TrialReader(log)) {
                Terminal.require(
                        !Files.exists(target) || !Files.isSameFile(target, log),
                        "--out names the log itself. Name another file.");
                Files.createDirectories(target.toAbsolutePath().getParent());
                write(trial, target);
            } catch (IOException | UncheckedIOException e) {
                throw SafeFiles.unwritable(target);
            }
            return 0;
        }

        void wrote(Path target, ObjectNode json, String more) {
            terminal.result(json.put("out", target.toAbsolutePath().toString()), () -> "Wrote " + target + ". " + more);
        }
    }

    @Command(name = "report", description = "Write a trial's report as one HTML file.")
    static final class WriteReport extends OnLog {
        @Override
        String ending() {
            return ".html";
        }

        @Override
        void write(TrialReader trial, Path target) {
            Report report = new Report(trial);
            Summary summary = report.summary();
            ObjectNode json = Json.MAPPER.valueToTree(summary);
            wrote(
                    SafeFiles.save(target, report.html()),
                    json.retain("seconds", "rmse_m", "aligned_rmse_m", "last", "robots"),
                    summary.rmseM() == null ? "" : "The localization RMSE is " + brief(summary.rmseM()) + " m.");
        }
    }

    @Command(name = "export", description = "Write a trial as CSV, MCAP or TUM trajectories.")
    static final class Export extends OnLog {
        enum Format {
            CSV,
            MCAP,
            TUM
        }

        @Option(
                names = "--format",
                paramLabel = "NAME",
                description = "csv (default), mcap, or tum, which makes a folder.")
        private Format format = Format.CSV;

        @Option(names = "--table", paramLabel = "NAME", description = "For csv: samples (default), scores or events.")
        private CsvExport.Sheet sheet = CsvExport.Sheet.SAMPLES;

        @Override
        String ending() {
            return switch (format) {
                case CSV ->
                    sheet == CsvExport.Sheet.SAMPLES
                            ? ".csv"
                            : "-" + sheet.name().toLowerCase(Locale.ROOT) + ".csv";
                case MCAP -> ".mcap";
                case TUM -> "-tum";
            };
        }

        @Override
        void write(TrialReader trial, Path target) throws IOException {
            if (format == Format.TUM) {
                TumExport.write(trial, target);
            } else {
                try (OutputStream stream = new BufferedOutputStream(Files.newOutputStream(target))) {
                    if (format == Format.MCAP) {
                        McapExport.write(trial, stream);
                    } else {
                        CsvExport.write(trial, sheet, new OutputStreamWriter(stream, UTF_8));
                    }
                }
            }
            wrote(target, Json.MAPPER.createObjectNode(), "");
        }
    }

    @Command(
            name = "truth",
            description = "Copy a trial log, adding truth from a CSV file or an OptiTrack Motive export.")
    static final class AddTruth extends OnLog {
        @Parameters(
                index = "1",
                paramLabel = "TRUTH",
                description = "A Motive export, or a table of time, robot, x and y.")
        private Path truth = Path.of("");

        @Option(names = "--name", paramLabel = "BODY=ROBOT", description = "Which robot a body is. May be repeated.")
        private Map<String, String> names = new LinkedHashMap<>();

        @Option(
                names = "--offset",
                paramLabel = "S",
                description = "The truth's clock less the trial's. Default: found from the motion.")
        private @Nullable Double offsetSeconds;

        @Option(
                names = "--same-frame",
                description = "The truth is already in the fleet's frame. Default: fit a turn and a shift.")
        private boolean sameFrame;

        @Override
        String ending() {
            return "-truth.db";
        }

        @Override
        void write(TrialReader trial, Path target) {
            TruthMerge merge = new TruthMerge(trial, TruthFile.read(truth), names, offsetSeconds, sameFrame);
            Map<String, String> facts = new TreeMap<>(trial.facts());
            facts.put("truth", truth.getFileName() + ", " + merge.describe());
            TrialLog copy = new TrialLog(target, facts, TrialLog.Pace.PATIENT);
            try (copy) {
                merge.writeTo(copy);
            }
            if (copy.trouble() != null) {
                throw new RefusedException(copy.trouble());
            }
            merge.unmatched()
                    .forEach(body -> terminal.err()
                            .println("The body '" + body + "' is left out. If it is a robot, add --name '" + body
                                    + "=ROBOT'."));
            Registration found = merge.registration();
            wrote(
                    target,
                    Json.MAPPER
                            .createObjectNode()
                            .put("offset_seconds", found.offsetSeconds())
                            .put(
                                    "turn_deg",
                                    Math.toDegrees(found.frame().heading().radians()))
                            .put("rmse_m", found.rmseM())
                            .putPOJO("shift", found.frame().position())
                            .putPOJO("robots", merge.robots()),
                    "It has truth " + merge.describe() + ". The localization RMSE is " + brief(found.rmseM()) + " m.");
        }
    }
}
