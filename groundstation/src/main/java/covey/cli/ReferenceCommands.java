package covey.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import covey.geometry.Vector;
import covey.input.Numbers;
import covey.message.Json;
import covey.reference.EstimatedError;
import covey.reference.Reference;
import covey.reference.SensorFit;
import covey.trial.TrialReader;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The commands that fit a reference track to a trial log. */
final class ReferenceCommands {
    private ReferenceCommands() {}

    static DoubleConsumer progress(Terminal terminal) {
        return ProgressBar.ofShare(terminal.err(), "fitting the reference track");
    }

    @Command(
            name = "score",
            description = "Estimate a trial's localization error, with no truth. Several logs give one table.")
    static final class ScoreTrial implements Callable<Integer> {
        @Parameters(paramLabel = "LOG", arity = "1..*", description = "Trial logs, or folders of them.")
        private List<Path> given = new ArrayList<>();

        @Mixin
        private Terminal terminal = new Terminal();

        @Override
        public Integer call() throws IOException {
            if (given.size() > 1 || Files.isDirectory(given.get(0))) {
                return ScoreTable.print(given, terminal);
            }
            try (TrialReader trial = terminal.open(given.get(0))) {
                EstimatedError error = EstimatedError.of(trial, Reference.of(trial, progress(terminal)));
                terminal.result(
                        trial,
                        Json.MAPPER.<ObjectNode>valueToTree(error).remove(List.of("history", "tracks")),
                        () -> describe(error));
            }
            return 0;
        }

        private static String describe(EstimatedError error) {
            List<List<String>> rows = new ArrayList<>(List.of(List.of(
                    "robot", "estimated RMSE, m", "worst, m", error.rmseM() == null ? "" : "measured RMSE, m")));
            error.robots()
                    .forEach(robot -> rows.add(List.of(
                            robot.id(),
                            figure(robot.estimatedRmseM()),
                            figure(robot.worstM()),
                            error.rmseM() == null ? "" : figure(robot.rmseM()))));
            return "The estimated localization RMSE is " + figure(error.estimatedRmseM())
                    + " m, and probably from " + figure(error.estimatedRangeM().get(0)) + " to "
                    + figure(error.estimatedRangeM().get(1)) + " m. The reference track itself is uncertain by "
                    + figure(error.referenceStdM()) + " m.\n"
                    + (error.rmseM() == null
                            ? ""
                            : "Against the log's truth, the robots' RMSE is " + figure(error.rmseM())
                                    + " m, and the reference's " + figure(error.referenceRmseM()) + " m.\n")
                    + "\n" + Terminal.table(rows) + "\n"
                    + error.notes().stream().map(note -> note + "\n").collect(Collectors.joining()) + error.caveat();
        }

        static String figure(@Nullable Double metres) {
            return metres == null ? "-" : "%.3f".formatted(metres);
        }
    }

    @Command(
            name = "fit",
            description = "Print the sensing, chassis and landmarks that a trial measured, for the fleet file.")
    static final class FitSensors implements Runnable {
        @Parameters(paramLabel = "LOG", description = "The trial log.")
        private Path log = Path.of("");

        @Mixin
        private Terminal terminal = new Terminal();

        @Override
        public void run() {
            try (TrialReader trial = terminal.open(log)) {
                SensorFit fit = SensorFit.of(trial, progress(terminal));
                terminal.result(trial, Json.MAPPER.valueToTree(fit), () -> yaml(fit));
            }
        }

        private static String yaml(SensorFit fit) {
            StringBuilder text =
                    new StringBuilder("# Put these keys into the fleet file, in place of any that it has.\n");
            section(text, "sensing", fit.sensing());
            section(text, "chassis", fit.chassis());
            text.append(fit.landmarks().isEmpty() ? "" : "landmarks:\n");
            fit.landmarks()
                    .forEach(landmark -> text.append(landmark.entrySet().stream()
                            .map(entry -> entry.getKey() + ": " + plain(entry.getValue()))
                            .collect(Collectors.joining(", ", "  - {", "}\n"))));
            text.append("# This trial could not reveal: " + String.join(", ", fit.unrevealed())
                    + ".\n# Each robot's own errors, with their standard deviations:\n");
            for (SensorFit.OfRobot robot : fit.robots()) {
                text.append("#   " + robot.id() + (robot.biases().isEmpty() ? ": none revealed\n" : ":\n"));
                robot.biases()
                        .forEach((key, bias) -> text.append("#     %-24s%8s +- %s\n"
                                .formatted(key, Numbers.brief(bias.value()), Numbers.brief(bias.std()))));
            }
            return text.toString();
        }

        private static void section(StringBuilder text, String name, Map<String, Double> values) {
            text.append(values.isEmpty() ? "" : name + ":\n");
            values.forEach((key, value) -> text.append("  " + key + ": " + plain(value) + "\n"));
        }

        private static String plain(Object value) {
            return value instanceof Double number
                    ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
                    : value instanceof Vector at ? "[" + plain(at.x()) + ", " + plain(at.y()) + "]" : value.toString();
        }
    }
}
