package covey.cli;

import static covey.input.BadInputException.require;
import static covey.input.Numbers.brief;

import com.fasterxml.jackson.databind.node.ObjectNode;
import covey.export.CsvExport;
import covey.export.McapExport;
import covey.export.OutputKind;
import covey.export.Report;
import covey.export.TumExport;
import covey.message.Json;
import covey.reference.EstimatedError;
import covey.reference.Reference;
import covey.storage.SafeFiles;
import covey.trial.Summary;
import covey.trial.TrialReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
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
            try (TrialReader trial = terminal.open(log)) {
                require(
                        !Files.exists(target) || !Files.isSameFile(target, log),
                        "--out names the log itself. Name another file.");
                Files.createDirectories(target.toAbsolutePath().getParent());
                write(trial, target);
            } catch (IOException | UncheckedIOException e) {
                throw SafeFiles.unwritable(target);
            }
            return 0;
        }

        void wrote(TrialReader trial, Path target, ObjectNode json, String more) {
            terminal.result(
                    trial, json.put("out", target.toAbsolutePath().toString()), () -> "Wrote " + target + ". " + more);
        }
    }

    static final class OverwriteOption {
        @Option(
                names = "--overwrite",
                description = "Replace a file even if it is not an earlier output of this command.")
        private boolean given;

        void requireReplaceable(OutputKind kind, Path file) {
            if (!given) {
                kind.requireReplaceable(file, "Name another with --out, or add --overwrite to replace it.");
            }
        }
    }

    @Command(name = "report", description = "Write a trial's report as one HTML file.")
    static final class WriteReport extends OnLog {
        @Mixin
        private OverwriteOption overwrite = new OverwriteOption();

        @Override
        String ending() {
            return ".html";
        }

        @Override
        void write(TrialReader trial, Path target) {
            overwrite.requireReplaceable(OutputKind.REPORT, target);
            Report report = new Report(trial, Reference.ifAny(trial, ReferenceCommands.progress(terminal)));
            EstimatedError estimated = report.estimated();
            Summary summary = report.summary();
            ObjectNode json = Json.MAPPER.valueToTree(summary);
            wrote(
                    trial,
                    SafeFiles.save(target, report.html()),
                    json.retain("seconds", "rmse_m", "aligned_rmse_m", "last", "robots")
                            .setAll(
                                    estimated == null
                                            ? Map.of()
                                            : Map.of("estimated_rmse_m", json.numberNode(estimated.estimatedRmseM()))),
                    summary.rmseM() != null
                            ? "The localization RMSE is " + brief(summary.rmseM()) + " m."
                            : estimated == null
                                    ? ""
                                    : "The estimated localization RMSE is " + brief(estimated.estimatedRmseM())
                                            + " m.");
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

        @Option(
                names = "--table",
                paramLabel = "NAME",
                description = "For csv: samples (default), scores, events or records.")
        private CsvExport.Sheet sheet = CsvExport.Sheet.SAMPLES;

        @Mixin
        private OverwriteOption overwrite = new OverwriteOption();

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
            if (format != Format.TUM) {
                overwrite.requireReplaceable(format == Format.MCAP ? OutputKind.MCAP : sheet.kind, target);
            }
            Reference reference = format == Format.CSV && sheet != CsvExport.Sheet.SAMPLES
                    ? null
                    : Reference.ifAny(trial, ReferenceCommands.progress(terminal));
            switch (format) {
                case TUM ->
                    TumExport.write(
                            trial, reference, target, file -> overwrite.requireReplaceable(OutputKind.TUM, file));
                case MCAP -> SafeFiles.replace(target, out -> McapExport.write(trial, reference, out));
                case CSV ->
                    SafeFiles.replace(target, SafeFiles.text(out -> CsvExport.write(trial, reference, sheet, out)));
            }
            wrote(trial, target, Json.MAPPER.createObjectNode(), "");
        }
    }
}
