package covey.plot;

import static covey.plot.Chart.format;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A plot as wide as one column of a two-column paper, in points, with 8 pt type and no title. Its lines differ in dashes as well
 * as in colour, so that it survives grey print, and its legend lies under the axes and is never cut.
 */
public final class PaperPlot {
    /** The colour and the dashes of a line, each counted from 0. */
    public record Pen(int colour, int dashes) {}

    /** A value at each x, with the ends of its band or bar. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record Values(double[] x, double[] y, double[] low, double[] high) {}

    private enum Style {
        BAND,
        BARS,
        JOINED_BARS,
        GUIDE
    }

    private record Trace(String name, Style style, Pen pen, Values values) {}

    private static final List<String> DASHES = List.of("none", "4 2", "1 1.6", "5 1.5 1 1.5", "8 2");
    private static final int WIDTH = 252;
    private static final int LEFT = 42;
    private static final int RIGHT = WIDTH - 10;
    private static final int TOP = 7;
    private static final int BOTTOM = 147;
    private static final int ROW_HEIGHT = 10;
    private static final int SAMPLE_WIDTH = 24;
    private static final double LETTER_WIDTH = 4.3;

    /** The share of a category's width over which its dots are spread, so that their bars do not hide each other. */
    private static final double DODGE = 0.5;

    private final String xLabel;
    private final String yLabel;
    private final boolean logarithmic;
    private final List<String> categories;
    private final List<Trace> traces = new ArrayList<>();

    /** With categories, the x of each is its place in the list, from 0. */
    public PaperPlot(String xLabel, String yLabel, boolean logarithmic, List<String> categories) {
        this.xLabel = xLabel;
        this.yLabel = yLabel;
        this.logarithmic = logarithmic;
        this.categories = categories;
    }

    /** Whether there are this many colours and kinds of dashes. */
    public static boolean hasPensFor(int colours, int dashes) {
        return colours <= Chart.COLOURS.size() && dashes <= DASHES.size();
    }

    public void band(String name, Pen pen, Values values) {
        traces.add(new Trace(name, Style.BAND, pen, values));
    }

    /** A dot and a bar at each x. Only quantities may be joined by a line. */
    public void bars(String name, Pen pen, Values values, boolean joined) {
        traces.add(new Trace(name, joined ? Style.JOINED_BARS : Style.BARS, pen, values));
    }

    /** A thin line that does not stretch the axes. */
    public void guide(String name, Pen pen, double[] x, double[] y) {
        traces.add(new Trace(name, Style.GUIDE, pen, new Values(x, y, y, y)));
    }

    public String svg() {
        List<Values> data = traces.stream()
                .filter(trace -> trace.style != Style.GUIDE)
                .map(Trace::values)
                .toList();
        Axis x = categories.isEmpty() ? across(data) : new Axis(-0.5, categories.size() - 0.5, false, LEFT, RIGHT);
        Axis y = Axis.covering(
                data.stream()
                        .flatMap(values -> Stream.of(values.y, values.low, values.high))
                        .flatMapToDouble(Arrays::stream),
                logarithmic,
                BOTTOM,
                TOP);
        StringBuilder svg = new StringBuilder();
        y.ticks()
                .forEach((label, at) -> svg.append(
                                format("<path d='M%d %.1fH%d' stroke='#e0e0e0' stroke-width='0.4'/>", LEFT, at, RIGHT))
                        .append(text(
                                LEFT - 3,
                                at + 2.8,
                                "text-anchor='end'",
                                logarithmic ? power(label) : Chart.escape(label))));
        int labelsBottom = ticksAcross(x, svg);
        svg.append(format(
                "<clipPath id='axes'><rect x='%d' y='%d' width='%d' height='%d'/></clipPath><g clip-path='url(#axes)'>\n",
                LEFT - 2, TOP - 2, RIGHT - LEFT + 4, BOTTOM - TOP + 2));
        traces.stream().filter(trace -> trace.style == Style.BAND).forEach(trace -> svg.append(band(trace, x, y)));
        IntStream.range(0, traces.size()).forEach(index -> svg.append(marks(index, x, y)));
        svg.append(format(
                        "</g><path d='M%d %dV%dH%dV%dZ' fill='none' stroke='#000' stroke-width='0.5'/>\n",
                        LEFT, TOP, BOTTOM, RIGHT, TOP))
                .append(text((LEFT + RIGHT) / 2.0, labelsBottom + 11, "text-anchor='middle'", Chart.escape(xLabel)))
                .append(text(
                        -(TOP + BOTTOM) / 2.0,
                        9,
                        "text-anchor='middle' transform='rotate(-90)'" + fitted(yLabel, BOTTOM),
                        Chart.escape(yLabel)));
        int height = legend(labelsBottom + 24, svg) - 5;
        return format(
                        "<svg xmlns='http://www.w3.org/2000/svg' width='%dpt' height='%dpt' viewBox='0 0 %d %d' font-family='Helvetica, Arial, sans-serif' font-size='8' role='img'>\n<rect width='100%%' height='100%%' fill='#fff'/>\n",
                        WIDTH, height, WIDTH, height)
                + svg + "</svg>\n";
    }

    /** It ends where the data do. */
    private static Axis across(List<Values> data) {
        DoubleSummaryStatistics range = data.stream()
                .flatMapToDouble(values -> Arrays.stream(values.x))
                .filter(Double::isFinite)
                .summaryStatistics();
        return range.getMax() > range.getMin()
                ? new Axis(range.getMin(), range.getMax(), false, LEFT, RIGHT)
                : Axis.covering(DoubleStream.of(range.getMin()), false, LEFT, RIGHT);
    }

    /** Squeezes words that would not fit. */
    private static String fitted(String words, double width) {
        return words.length() * LETTER_WIDTH > width
                ? format(" font-size='%.1f'", 8 * width / (words.length() * LETTER_WIDTH))
                : "";
    }

    private static String power(String label) {
        long exponent = Math.round(Math.log10(Double.parseDouble(label)));
        return "10<tspan dy='-3' font-size='6'>" + String.valueOf(exponent).replace('-', '−') + "</tspan>";
    }

    /** Gives the height at which the labels end. Numbers that would touch are thinned, and names take turns on several rows. */
    private int ticksAcross(Axis x, StringBuilder svg) {
        Map<String, Double> ticks = new LinkedHashMap<>(categories.isEmpty() ? x.ticks() : Map.of());
        IntStream.range(0, categories.size()).forEach(index -> ticks.put(categories.get(index), x.pixel(index)));
        double widest = LETTER_WIDTH
                * (1 + ticks.keySet().stream().mapToInt(String::length).max().orElse(1));
        int turns = (int) Math.ceil(widest * ticks.size() / (RIGHT - LEFT));
        int index = 0;
        for (Map.Entry<String, Double> tick : ticks.entrySet()) {
            int turn = index++ % turns;
            double half = LETTER_WIDTH * tick.getKey().length() / 2;
            svg.append(format("<path d='M%.1f %dv2.5' stroke='#000' stroke-width='0.5'/>", tick.getValue(), BOTTOM));
            if (turn == 0 || !categories.isEmpty()) {
                svg.append(text(
                        Math.max(half, Math.min(WIDTH - half, tick.getValue())),
                        BOTTOM + ROW_HEIGHT * (1.0 + turn),
                        "text-anchor='middle'",
                        Chart.escape(tick.getKey())));
            }
        }
        return BOTTOM + ROW_HEIGHT * (categories.isEmpty() ? 1 : turns);
    }

    private static String band(Trace trace, Axis x, Axis y) {
        Values values = trace.values;
        int[] known = IntStream.range(0, values.x.length)
                .filter(i -> Double.isFinite(values.x[i] + values.low[i] + values.high[i]))
                .toArray();
        return known.length == 0
                ? ""
                : IntStream.range(0, 2 * known.length)
                        .mapToObj(step -> {
                            int i = known[step < known.length ? step : 2 * known.length - 1 - step];
                            return format(
                                    "%.1f %.1f",
                                    x.pixel(values.x[i]),
                                    y.unboundedPixel((step < known.length ? values.low : values.high)[i]));
                        })
                        .collect(Collectors.joining(
                                "L", "<path d='M", "Z' fill-opacity='0.16' fill='" + colourOf(trace) + "'/>\n"));
    }

    private String marks(int index, Axis x, Axis y) {
        Trace trace = traces.get(index);
        Values values = trace.values;
        double shift = categories.isEmpty() ? 0 : DODGE * ((index + 0.5) / traces.size() - 0.5);
        StringBuilder line = new StringBuilder();
        StringBuilder bars = new StringBuilder();
        boolean penDown = false;
        for (int i = 0; i < values.x.length; i++) {
            boolean known = Double.isFinite(values.x[i] + values.y[i]);
            double across = x.pixel(values.x[i] + shift);
            if (known) {
                line.append(format("%s%.1f %.1f", penDown ? "L" : "M", across, y.unboundedPixel(values.y[i])));
            }
            if (known && (trace.style == Style.BARS || trace.style == Style.JOINED_BARS)) {
                bars.append(format(
                                "<path d='M%.1f %.1fV%.1f' stroke-width='0.7' stroke='%s'/>",
                                across, y.pixel(values.low[i]), y.pixel(values.high[i]), colourOf(trace)))
                        .append(dot(trace, across, y.pixel(values.y[i])));
            }
            penDown = known;
        }
        return (trace.style == Style.BARS ? "" : stroke(trace, line.toString())) + bars;
    }

    /** Dashes cannot be seen on a dot, so its shape and filling stand for them. */
    private static String dot(Trace trace, double x, double y) {
        return format(
                "<rect x='%.1f' y='%.1f' width='3.6' height='3.6' rx='%s' stroke-width='0.7' stroke='%s' fill='%s'/>\n",
                x - 1.8,
                y - 1.8,
                trace.pen.dashes / 2 % 2 == 0 ? "1.8" : "0",
                colourOf(trace),
                trace.pen.dashes % 2 == 0 ? colourOf(trace) : "#fff");
    }

    private static String stroke(Trace trace, String outline) {
        return format(
                "<path d='%s' fill='none' stroke='%s' stroke-width='%s' stroke-linejoin='round' stroke-dasharray='%s'/>\n",
                outline,
                colourOf(trace),
                trace.style == Style.GUIDE ? "0.45" : "1.1",
                DASHES.get(trace.pen.dashes % DASHES.size()));
    }

    private static String colourOf(Trace trace) {
        return Chart.COLOURS.get(trace.pen.colour % Chart.COLOURS.size());
    }

    /** Gives the height at which the next row would stand. */
    private int legend(int top, StringBuilder svg) {
        List<Trace> named =
                traces.stream().filter(trace -> !trace.name.isEmpty()).toList();
        double widest = SAMPLE_WIDTH
                + LETTER_WIDTH
                        * named.stream()
                                .mapToInt(trace -> trace.name.length())
                                .max()
                                .orElse(0);
        int columns = widest > WIDTH / 2.0 ? 1 : widest > WIDTH / 3.0 || named.size() % 3 != 0 ? 2 : 3;
        double columnWidth = Math.min(widest + 8, (double) WIDTH / columns);
        for (int index = 0; index < named.size(); index++) {
            Trace trace = named.get(index);
            double left = (WIDTH - columns * columnWidth) / 2 + 2 + index % columns * columnWidth;
            int row = top + index / columns * ROW_HEIGHT;
            svg.append(
                            trace.style == Style.BARS
                                    ? dot(trace, left + 9, row - 2.8)
                                    : stroke(trace, format("M%.1f %.1fh18", left, row - 2.8)))
                    .append(text(
                            left + SAMPLE_WIDTH - 3,
                            row,
                            fitted(trace.name, WIDTH - SAMPLE_WIDTH),
                            Chart.escape(trace.name)));
        }
        return top + (named.size() + columns - 1) / columns * ROW_HEIGHT;
    }

    private static String text(double x, double y, String attributes, String markup) {
        return format("<text x='%.1f' y='%.1f' %s>%s</text>\n", x, y, attributes, markup);
    }
}
