package covey.fleet.file;

import static java.util.Objects.requireNonNull;

import covey.fleet.Fleet;
import covey.fleet.Link;
import covey.fleet.RobotSpec;
import covey.geometry.Matrix;
import covey.input.Value;
import covey.input.YamlEditor;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A fleet file with other steps and links, and all else as it was typed. */
public final class TunedFile {
    private static final MathContext DIGITS = new MathContext(6, RoundingMode.CEILING);

    private final Fleet fleet;
    private final YamlEditor editor;

    /** Without links, the file's own are kept. */
    public TunedFile(Fleet fleet, double stepFactor, @Nullable List<Link> links) {
        this.fleet = fleet;
        Value file = Value.parse(fleet.name(), fleet.text());
        editor = new YamlEditor(file)
                .set(rounded(stepFactor * fleet.rules().gains().alpha()), "gains", "alpha");
        List<Value> entries = requireNonNull(file.find("robots")).list();
        for (int index = 0; index < entries.size(); index++) {
            RobotSpec robot = fleet.robots().get(index);
            if (entries.get(index).find("alpha") != null && !robot.beacon()) {
                editor.set(rounded(stepFactor * robot.alpha()), "robots", robot.id(), "alpha");
            }
        }
        if (links != null) {
            editor.set(links.stream().map(TunedFile::entryOf).toList(), "links");
        }
    }

    private static Map<String, Object> entryOf(Link link) {
        Map<String, Object> entry = new LinkedHashMap<>();
        entry.put("from", link.from());
        entry.put("to", link.to());
        entry.put("probability", rounded(link.probability()));
        Matrix weight = link.weight();
        if (weight != null) {
            entry.put(
                    "weight",
                    IntStream.range(0, weight.rows())
                            .mapToObj(row -> Arrays.stream(weight.row(row).toArray())
                                    .boxed()
                                    .toList())
                            .toList());
        }
        return entry;
    }

    private static BigDecimal rounded(double value) {
        return BigDecimal.valueOf(value).round(DIGITS);
    }

    /** Only the comment at the top of the file is carried over. */
    public String yaml() {
        return fleet.text()
                        .lines()
                        .takeWhile(line -> line.startsWith("#"))
                        .map(line -> line + "\n")
                        .collect(Collectors.joining())
                + editor.text();
    }

    /** The same as maps, lists, numbers and text, for writing as JSON. */
    public @Nullable Object plain() {
        return editor.document().as(FleetKeys.FILE).plain();
    }
}
