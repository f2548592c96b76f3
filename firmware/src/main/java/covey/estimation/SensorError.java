package covey.estimation;

import covey.law.Bias;
import java.util.function.ToDoubleFunction;

/** The lasting errors of a sighting sensor that have not been learnt, as standard deviations. No averaging removes them. */
public record SensorError(double rangeMetres, double rangeShare, double bearingRadians) {
    public static final SensorError NONE = new SensorError(0, 0, 0);

    /** The sine of a bearing that is as far to the side as most are. */
    private static final double USUAL_ASIDE = 0.45;

    /** From the standard deviation of each bias. */
    public static SensorError of(ToDoubleFunction<Bias> std) {
        return new SensorError(
                sum(std, Bias.RANGE_OFFSET),
                sum(std, Bias.RANGE_GAIN, Bias.RANGE_TILT, Bias.RANGE_BEND),
                sum(std, Bias.BEARING_BIAS, Bias.BEARING_BEND));
    }

    private static double sum(ToDoubleFunction<Bias> std, Bias... biases) {
        double variance = 0;
        for (Bias bias : biases) {
            double error = std.applyAsDouble(bias) * bias.term(1, USUAL_ASIDE);
            variance += error * error;
        }
        return Math.sqrt(variance);
    }

    public double rangeStdMetres(double metres) {
        return Math.sqrt(rangeMetres * rangeMetres + rangeShare * rangeShare * metres * metres);
    }
}
