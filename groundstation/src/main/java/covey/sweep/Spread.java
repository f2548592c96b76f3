package covey.sweep;

import covey.geometry.Scalars;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/** Of the runs that have a measure. The low and the high are its 10% and 90% points. */
record Spread(int runs, double mean, double std, double low, double median, double high) {
    static Spread of(DoubleStream all) {
        double[] values = all.filter(Double::isFinite).sorted().toArray();
        double mean = Arrays.stream(values).average().orElse(Double.NaN);
        double std = values.length < 2
                ? Double.NaN
                : Math.sqrt(Arrays.stream(values)
                                .map(value -> Scalars.square(value - mean))
                                .sum()
                        / (values.length - 1));
        return new Spread(
                values.length, mean, std, quantile(values, 0.1), quantile(values, 0.5), quantile(values, 0.9));
    }

    private static double quantile(double[] sorted, double share) {
        double at = share * (sorted.length - 1);
        return sorted.length == 0
                ? Double.NaN
                : sorted[(int) at] + (at - (int) at) * (sorted[(int) Math.ceil(at)] - sorted[(int) at]);
    }
}
