package covey.sweep;

import covey.input.Numbers;
import covey.input.Table;
import covey.input.TextFile;
import covey.reference.EstimatedFigures;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The curves of another sweep of the same combinations, to draw beside this one's. */
public final class Overlay {
    public static final Overlay NONE = new Overlay();

    private static final List<String> FIGURES =
            List.of("measure", "seconds", "law_messages", "runs", "mean", "p10", "median", "p90");

    private final Map<Integer, Map<String, List<Curve.Point>>> points = new HashMap<>();

    private Overlay() {}

    /** Reads the {@code curves.csv} in a sweep's folder. */
    public static Overlay read(Path folder, SweepPlan plan) {
        Path file = folder.resolve("curves.csv");
        Table table =
                Table.splitBy(',', file.toString(), TextFile.read(file).lines().toList());
        List<String> headings = table.cells(0);
        List<String> keys = plan.varied().stream().map(SweepPlan.Varied::key).toList();
        if (headings.size() != keys.size() + FIGURES.size()
                || !headings.containsAll(keys)
                || !headings.containsAll(FIGURES)) {
            throw table.wrong(0, "that sweep varies other keys than this one. Give both the same --vary.");
        }
        Overlay overlay = new Overlay();
        table.rowsFrom(1)
                .map(row -> new Table.Row(table, headings, row.line(), row.cells()))
                .forEach(row -> {
                    int combination = combinationOf(row, plan);
                    if (combination >= 0) {
                        overlay.points
                                .computeIfAbsent(combination, unused -> new HashMap<>())
                                .computeIfAbsent(row.text("measure"), unused -> new ArrayList<>())
                                .add(pointOf(row));
                    }
                });
        if (overlay.isEmpty()) {
            throw table.wrong(0, "that sweep has none of this one's combinations. Give both the same --vary.");
        }
        return overlay;
    }

    /** Negative for one that the plan lacks. */
    private static int combinationOf(Table.Row row, SweepPlan plan) {
        int combination = 0;
        for (SweepPlan.Varied varied : plan.varied()) {
            String cell = row.cell(varied.key());
            int place = IntStream.range(0, varied.values().size())
                    .filter(index -> isSame(varied.values().get(index), cell))
                    .findFirst()
                    .orElse(-1);
            if (place < 0) {
                return -1;
            }
            combination = combination * varied.values().size() + place;
        }
        return combination;
    }

    private static boolean isSame(String value, String cell) {
        Double number = Numbers.parse(value);
        return number == null ? cell.equals(value) || cell.equals("'" + value) : number.equals(Numbers.parse(cell));
    }

    private static Curve.Point pointOf(Table.Row row) {
        ToDoubleFunction<String> figure = name -> Objects.requireNonNullElse(Numbers.parse(row.cell(name)), Double.NaN);
        return new Curve.Point(
                row.number("seconds"),
                figure.applyAsDouble("law_messages"),
                new Spread(
                        (int) row.number("runs"),
                        figure.applyAsDouble("mean"),
                        Double.NaN,
                        figure.applyAsDouble("p10"),
                        figure.applyAsDouble("median"),
                        figure.applyAsDouble("p90")));
    }

    boolean isEmpty() {
        return points.isEmpty();
    }

    /** A simulation measures what real robots can only estimate. */
    Curve curveOf(int combination, String measure) {
        Map<String, List<Curve.Point>> measures = points.getOrDefault(combination, Map.of());
        return new Curve(measures.getOrDefault(
                measure, measures.getOrDefault(measure.replaceFirst("^" + EstimatedFigures.PREFIX, ""), List.of())));
    }
}
