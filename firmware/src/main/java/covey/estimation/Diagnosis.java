package covey.estimation;

import covey.geometry.Vector;
import covey.law.Bias;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What an estimator has found out about its sources and its sensors.
 *
 * @param relocations how often it has found its own pose to be wrong, or has had to locate again
 * @param suspects the landmarks and robots that it has set aside. Its own id stands for its mark, and the map has a name of its own
 * @param displaced where each landmark stands that is not at its {@code at}
 * @param sensorFaults each is the rest of a sentence that begins with "its"
 * @param frameChecked null unless it has located
 * @param scanFit the share of its lidar's echoes that lie on the walls; null unless it matches scans
 */
public record Diagnosis(
        long outliers,
        long relocations,
        List<String> suspects,
        Map<String, Vector> displaced,
        List<String> sensorFaults,
        Map<Bias, Double> biases,
        @Nullable Boolean frameChecked,
        @Nullable Double scanFit) {
    /** Of an estimator that checks no source. */
    public static Diagnosis ofOutliers(long outliers) {
        return new Diagnosis(outliers, 0, List.of(), Map.of(), List.of(), Map.of(), null, null);
    }
}
