package covey.plot;

import covey.geometry.Vector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** Lines and bands on labelled axes. A value that is not a number leaves a gap. */
public final class Chart {
    /** Of the vertical axis. A map has the same scale on both. */
    public enum Scale {
        LINEAR,
        LOGARITHMIC,
        MAP
    }

    private enum Style {
        LINE,
        DASHED,
        BAND,
        DOTS,
        THIN
    }

    @SuppressWarnings("ArrayRecordComponent") // Traces are never compared.
    private record Trace(String name, Style style, double[] x, double[] y, String colour) {}

    /** Okabe and Ito's colours, which survive colour blindness and grey print. */
    static final List<String> COLOURS =
            List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555");

    private static final int WIDTH = 720;
    private static final int HEIGHT = 400;
    private static final int LEFT = 64;
    private static final int RIGHT = WIDTH - 150;
    private static final int TOP = 36;
    private static final int BOTTOM = HEIGHT - 46;
    private static final int MOST_IN_LEGEND = 16;

    private static final double LEAST_GAP_SECONDS = 1.5;
    private static final int GAP_STEPS = 5;

    private final String title;
    private final String xLabel;
    private final String yLabel;
    private final Scale scale;
    private final List<Trace> traces = new ArrayList<>();
    private int lines;
    private final Map<String, Vector> labels = new LinkedHashMap<>();

    private boolean hasAxes = true;

    public Chart(String title, String xLabel, String yLabel, Scale scale) {
        this.title = title;
        this.xLabel = xLabel;
        this.yLabel = yLabel;
        this.scale = scale;
    }

    public Chart line(String name, double[] x, double[] y) {
        return add(new Trace(name, Style.LINE, x, y, COLOURS.get(lines++ % COLOURS.size())));
    }

    /** A line against time, which is broken wherever nothing was recorded for much longer than usual. */
    public Chart series(String name, double[] seconds, double[] y) {
        double[] steps = IntStream.range(1, seconds.length)
                .mapToDouble(i -> seconds[i] - seconds[i - 1])
                .sorted()
                .toArray();
        double gapSeconds = steps.length == 0 ? 0 : Math.max(LEAST_GAP_SECONDS, GAP_STEPS * steps[steps.length / 2]);
        int[] order = IntStream.range(0, seconds.length)
                .flatMap(i -> i > 0 && seconds[i] - seconds[i - 1] > gapSeconds ? IntStream.of(-1, i) : IntStream.of(i))
                .toArray();
        return line(
                name,
                Arrays.stream(order)
                        .mapToDouble(i -> i < 0 ? Double.NaN : seconds[i])
                        .toArray(),
                Arrays.stream(order).mapToDouble(i -> i < 0 ? Double.NaN : y[i]).toArray());
    }

    /** In the colour of the line before it. With no name it stays out of the legend. */
    public Chart dashed(String name, double[] x, double[] y) {
        return add(new Trace(name, Style.DASHED, x, y, COLOURS.get(Math.max(0, lines - 1) % COLOURS.size())));
    }

    public Chart band(String name, double[] x, double[] low, double[] high) {
        return add(new Trace(name, Style.BAND, outAndBack(x, x), outAndBack(low, high), "#cfe3f1"));
    }

    /** Dots in a colour of their own. */
    public Chart dots(String name, double[] x, double[] y) {
        return add(new Trace(name, Style.DOTS, x, y, COLOURS.get(lines++ % COLOURS.size())));
    }

    /** Faint grey lines, for what stands behind the data. */
    public Chart thin(String name, double[] x, double[] y) {
        return add(new Trace(name, Style.THIN, x, y, "#9aa3af"));
    }

    public Chart label(String words, double x, double y) {
        labels.put(words, Vector.of(x, y));
        return this;
    }

    /** For a picture whose x and y mean nothing by themselves. */
    public Chart withoutAxes() {
        hasAxes = false;
        return this;
    }

    /** A filled polygon, which stays out of the legend. */
    public Chart area(double[] x, double[] y) {
        return add(new Trace("", Style.BAND, x, y, "#c4c9d1"));
    }

    private static double[] outAndBack(double[] out, double[] back) {
        return IntStream.range(0, 2 * out.length)
                .mapToDouble(i -> i < out.length ? out[i] : back[2 * out.length - 1 - i])
                .toArray();
    }

    private Chart add(Trace trace) {
        traces.add(trace);
        return this;
    }

    public String svg() {
        Axis across =
                Axis.covering(traces.stream().flatMapToDouble(trace -> Arrays.stream(trace.x)), false, LEFT, RIGHT);
        Axis up = Axis.covering(
                traces.stream().flatMapToDouble(trace -> Arrays.stream(trace.y)),
                scale == Scale.LOGARITHMIC,
                BOTTOM,
                TOP);
        double coarser = Math.max(across.unitsPerPixel(), up.unitsPerPixel());
        Axis x = scale == Scale.MAP ? across.rescaled(coarser) : across;
        Axis y = scale == Scale.MAP ? up.rescaled(coarser) : up;
        StringBuilder svg = new StringBuilder(format(
                "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d' font-family='sans-serif' font-size='12' role='img'>\n<rect width='100%%' height='100%%' fill='#fff'/>\n",
                WIDTH, HEIGHT));
        (hasAxes ? x.ticks() : Map.<String, Double>of())
                .forEach((label, at) -> svg.append(format("<path d='M%.1f %dV%d' stroke='#e4e4e4'/>", at, TOP, BOTTOM))
                        .append(text(at, BOTTOM + 16, "text-anchor='middle'", label)));
        (hasAxes ? y.ticks() : Map.<String, Double>of())
                .forEach((label, at) -> svg.append(format("<path d='M%d %.1fH%d' stroke='#e4e4e4'/>", LEFT, at, RIGHT))
                        .append(text(LEFT - 6, at + 4, "text-anchor='end'", label)));
        traces.forEach(trace -> svg.append(path(trace, outline(trace, x, y))));
        labels.forEach((words, at) -> svg.append(text(x.pixel(at.x()) + 6, y.pixel(at.y()) - 6, "", words)));
        List<Trace> named =
                traces.stream().filter(trace -> !trace.name.isEmpty()).toList();
        for (int row = 0; row < named.size() && named.size() <= MOST_IN_LEGEND; row++) {
            Trace trace = named.get(row);
            int at = TOP + 8 + 19 * row;
            svg.append(path(
                            trace,
                            trace.style == Style.DOTS
                                    ? format("M%d %dh0", RIGHT + 22, at)
                                    : format(
                                            "M%d %dh20%s",
                                            RIGHT + 12, at, trace.style == Style.BAND ? "v4h-20v-8h20v4" : "")))
                    .append(text(RIGHT + 38, at + 4, "", trace.name));
        }
        return svg + text(LEFT, 22, "font-size='14' font-weight='bold'", title)
                + text((LEFT + RIGHT) / 2.0, HEIGHT - 10, "text-anchor='middle'", xLabel)
                + text(-(TOP + BOTTOM) / 2.0, 16, "text-anchor='middle' transform='rotate(-90)'", yLabel) + "</svg>\n";
    }

    private static String outline(Trace trace, Axis x, Axis y) {
        StringBuilder outline = new StringBuilder();
        boolean penDown = false;
        for (int i = 0; i < trace.x.length; i++) {
            boolean known = Double.isFinite(trace.x[i]) && Double.isFinite(trace.y[i]);
            if (known) {
                outline.append(format("%s%.1f %.1f", penDown ? "L" : "M", x.pixel(trace.x[i]), y.pixel(trace.y[i])))
                        .append(trace.style == Style.DOTS ? "h0" : "");
            }
            penDown = known && trace.style != Style.DOTS;
        }
        return outline.toString();
    }

    private static String path(Trace trace, String outline) {
        return "<path d='" + outline
                + (trace.style == Style.BAND
                        ? "Z' fill='"
                        : "' fill='none' stroke-width='"
                                + (trace.style == Style.DOTS
                                        ? "7' stroke-linecap='round"
                                        : trace.style == Style.THIN ? "0.7" : "1.5")
                                + "' stroke-linejoin='round' stroke='")
                + trace.colour + (trace.style == Style.DASHED ? "' stroke-dasharray='5 4'/>\n" : "'/>\n");
    }

    private static String text(double x, double y, String attributes, String words) {
        return format("<text x='%.1f' y='%.1f' fill='#222' %s>%s</text>\n", x, y, attributes, escape(words));
    }

    /** Makes any text safe inside SVG or HTML. */
    public static String escape(String words) {
        return words.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("'", "&#39;")
                .replace("\"", "&quot;");
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
    static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
