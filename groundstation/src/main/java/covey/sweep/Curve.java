package covey.sweep;

import com.fasterxml.jackson.databind.JsonNode;
import covey.geometry.Scalars;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** One measure of one combination against time, over its runs. The law's messages are their mean, and not a number for a fleet with no law. */
record Curve(List<Point> points) {
    record Point(double seconds, double lawMessages, Spread spread) {}

    private static final String MESSAGES = "law_messages";

    /** By measure, from the curves that {@link RunCurves} gave each run. Their steps differ only by powers of two. */
    static Map<String, Curve> of(List<JsonNode> runs) {
        double stepSeconds = runs.stream().mapToDouble(Curve::stepOf).max().orElse(0);
        Map<String, List<double[]>> histories = new LinkedHashMap<>();
        for (JsonNode run : runs) {
            int stride = (int) Math.round(stepSeconds / stepOf(run));
            run.path("measures")
                    .properties()
                    .forEach(measure -> histories
                            .computeIfAbsent(measure.getKey(), name -> new ArrayList<>())
                            .add(IntStream.iterate(
                                            0,
                                            index -> index < measure.getValue().size(),
                                            index -> index + stride)
                                    .mapToDouble(index ->
                                            measure.getValue().get(index).asDouble(Double.NaN))
                                    .toArray()));
        }
        List<Spread> messages = spreads(histories.getOrDefault(MESSAGES, List.of()));
        Map<String, Curve> curves = new LinkedHashMap<>();
        histories.forEach((measure, each) -> {
            List<Spread> spreads = spreads(each);
            curves.put(
                    measure,
                    new Curve(IntStream.range(0, spreads.size())
                            .filter(index -> spreads.get(index).runs() > 0)
                            .mapToObj(index -> new Point(
                                    Scalars.rounded(index * stepSeconds, 9),
                                    index < messages.size()
                                            ? messages.get(index).mean()
                                            : Double.NaN,
                                    spreads.get(index)))
                            .toList()));
        });
        return curves;
    }

    private static double stepOf(JsonNode run) {
        return run.path("step_seconds").asDouble();
    }

    private static List<Spread> spreads(List<double[]> histories) {
        return IntStream.range(
                        0,
                        histories.stream()
                                .mapToInt(history -> history.length)
                                .max()
                                .orElse(0))
                .mapToObj(index -> Spread.of(histories.stream()
                        .filter(history -> index < history.length)
                        .mapToDouble(history -> history[index])))
                .toList();
    }

    /** Without the end, where fewer than half of the runs still went on, and those that did are no fair sample. */
    Curve whileMostRan() {
        int most = points.stream().mapToInt(point -> point.spread.runs()).max().orElse(0);
        return new Curve(
                points.stream().filter(point -> 2 * point.spread.runs() >= most).toList());
    }

    double[] column(ToDoubleFunction<Point> value) {
        return points.stream().mapToDouble(value).toArray();
    }
}
