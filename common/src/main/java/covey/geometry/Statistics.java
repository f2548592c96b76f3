package covey.geometry;

import java.util.stream.DoubleStream;

/** Summaries that outliers do not move. */
public final class Statistics {
    private Statistics() {}

    /** Not a number where there are none. */
    public static double median(DoubleStream values) {
        double[] sorted = values.sorted().toArray();
        return sorted.length == 0 ? Double.NaN : (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }

    /** The standard deviation of normal errors about zero, from their median size. */
    public static double spread(DoubleStream errors) {
        return median(errors.map(Math::abs)) / 0.6745;
    }
}
