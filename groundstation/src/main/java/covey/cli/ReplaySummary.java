package covey.cli;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import covey.fleet.EstimatorKind;
import covey.message.Json;
import covey.reference.EstimatedError;
import covey.replay.Replay;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What {@code replay} prints of a recording. The error is estimated where some robot has no truth. */
record ReplaySummary(Replay.Result result, @Nullable EstimatedError estimated) {
    ObjectNode json() {
        ObjectNode json = Json.MAPPER.valueToTree(result);
        putErrors(json, result.rmseM(), estimated == null ? null : estimated.estimatedRmseM());
        for (int index = 0; index < result.robots().size(); index++) {
            putErrors(
                    (ObjectNode) json.get("robots").get(index),
                    result.robots().get(index).rmseM(),
                    estimated == null ? null : estimated.robots().get(index).estimatedRmseM());
        }
        if (result.inside95() != null) {
            json.put("inside_95", result.inside95());
        }
        if (estimated != null) {
            json.put("reference_std_m", estimated.referenceStdM());
            estimated.notes().forEach(json.putArray("notes")::add);
            json.put("caveat", estimated.caveat());
        }
        return json;
    }

    private static void putErrors(ObjectNode json, double measuredMetres, @Nullable Double estimatedMetres) {
        if (Double.isNaN(measuredMetres)) {
            json.remove("rmse_m");
        }
        if (estimatedMetres != null) {
            json.put("estimated_rmse_m", estimatedMetres);
        }
    }

    /** The comparison, by name, is asked for only if there is truth to compare by. */
    String text(EstimatorKind estimator, Supplier<Map<String, Replay.Result>> comparison) {
        List<List<String>> rows = new ArrayList<>();
        rows.add(Stream.concat(
                        Stream.of("RMSE in metres", "all"),
                        result.robots().stream().map(robot -> "robot " + robot.id()))
                .toList());
        if (!Double.isNaN(result.rmseM())) {
            comparison
                    .get()
                    .forEach((name, run) -> rows.add(
                            row(name, run.rmseM(), run.robots().stream().map(Replay.RobotResult::rmseM))));
        }
        if (estimated != null) {
            rows.add(row(
                    estimator.name().toLowerCase(Locale.ROOT) + ", estimated",
                    estimated.estimatedRmseM(),
                    estimated.robots().stream().map(robot -> requireNonNullElse(robot.estimatedRmseM(), Double.NaN))));
        }
        return Terminal.table(rows) + "\n" + remarks().map(line -> line + "\n").collect(Collectors.joining());
    }

    private Stream<String> remarks() {
        Stream.Builder<String> lines = Stream.builder();
        lines.add("%.0f s, %d exchanges, %d outliers, %d unusable measurements"
                .formatted(
                        result.seconds(),
                        result.exchanges(),
                        result.robots().stream()
                                .mapToLong(Replay.RobotResult::outliers)
                                .sum(),
                        result.unusable()));
        if (result.inside95() != null) {
            lines.add("the truth lay inside the 95%% ellipse %.1f%% of the time".formatted(100 * result.inside95()));
        }
        if (result.scanFit() != null) {
            lines.add("%.1f%% of the lidar's returns lay within 0.1 m of the walls".formatted(100 * result.scanFit()));
        }
        result.faults().values().forEach(lines);
        result.robots().stream()
                .filter(robot -> !robot.suspects().isEmpty())
                .forEach(robot -> lines.add(
                        "robot " + robot.id() + " at times set aside " + String.join(", ", robot.suspects())));
        if (estimated != null) {
            estimated.notes().forEach(lines);
            lines.add(estimated.caveat());
        }
        return lines.build();
    }

    private static List<String> row(String name, double allMetres, Stream<Double> eachMetres) {
        return Stream.concat(
                        Stream.of(name),
                        Stream.concat(Stream.of(allMetres), eachMetres)
                                .map(metres -> metres.isNaN() ? "-" : "%.3f".formatted(metres)))
                .toList();
    }
}
