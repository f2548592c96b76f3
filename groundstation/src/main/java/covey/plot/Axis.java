package covey.plot;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.DoubleStream;

/** Maps values to pixels, with round ticks. */
record Axis(double least, double most, boolean logarithmic, double fromPixel, double toPixel) {
    /** Below this, what is plotted is rounding. */
    private static final double SMALLEST_LOGGED = 1e-12;

    static Axis covering(DoubleStream values, boolean logarithmic, double fromPixel, double toPixel) {
        DoubleSummaryStatistics range = values.filter(value -> Double.isFinite(value) && (!logarithmic || value > 0))
                .map(value -> logarithmic ? Math.log10(Math.max(value, SMALLEST_LOGGED)) : value)
                .summaryStatistics();
        if (range.getCount() == 0) {
            return new Axis(0, 1, logarithmic, fromPixel, toPixel);
        }
        double step = logarithmic ? 1 : step(range.getMax() - range.getMin());
        double least = Math.floor(range.getMin() / step) * step;
        return new Axis(
                least,
                Math.max(least + step, Math.ceil(range.getMax() / step) * step),
                logarithmic,
                fromPixel,
                toPixel);
    }

    private static double step(double span) {
        double rough = (span > 1e-12 ? span : 1) / 8;
        double power = Math.pow(10, Math.floor(Math.log10(rough)));
        return power
                * DoubleStream.of(1, 2, 5)
                        .filter(digit -> digit * power >= rough)
                        .findFirst()
                        .orElse(10);
    }

    double unitsPerPixel() {
        return (most - least) / Math.abs(toPixel - fromPixel);
    }

    /** The same middle, at another scale. */
    Axis rescaled(double unitsPerPixel) {
        double half = unitsPerPixel * Math.abs(toPixel - fromPixel) / 2;
        return new Axis((least + most) / 2 - half, (least + most) / 2 + half, logarithmic, fromPixel, toPixel);
    }

    double pixel(double value) {
        return place(logarithmic ? Math.max(least, Math.log10(value)) : value);
    }

    /** For a line that is clipped to the axes, and so should leave them where it falls below the least. */
    double unboundedPixel(double value) {
        return place(
                logarithmic
                        ? Math.max(2 * least - most, Math.min(2 * most - least, Math.log10(Math.max(0, value))))
                        : value);
    }

    private double place(double scaled) {
        return fromPixel + (scaled - least) / (most - least) * (toPixel - fromPixel);
    }

    /** The pixel of each tick, by its label. */
    Map<String, Double> ticks() {
        double step = logarithmic ? Math.ceil((most - least) / 8) : step(most - least);
        Map<String, Double> ticks = new LinkedHashMap<>();
        for (long tick = (long) Math.ceil(least / step - 1e-9); tick * step <= most + 1e-9 * step; tick++) {
            double scaled = tick * step;
            String label = logarithmic && Math.abs(scaled) > 3
                    ? "1e" + (long) scaled
                    : BigDecimal.valueOf(logarithmic ? Math.pow(10, scaled) : scaled)
                            .round(new MathContext(9))
                            .stripTrailingZeros()
                            .toPlainString();
            ticks.put(label, place(scaled));
        }
        return ticks;
    }
}
