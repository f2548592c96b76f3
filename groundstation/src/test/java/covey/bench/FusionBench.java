package covey.bench;

import covey.fleet.EstimatorKind;
import covey.testing.FusionTrial;
import covey.testing.TestFleets;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Fusion in simulation, over many seeds. */
public final class FusionBench {
    private FusionBench() {}

    public static void main(String[] arguments) {
        for (String more : List.of(
                TestFleets.LANDMARKS,
                "",
                TestFleets.LANDMARKS + "sensing: {heading: none}\n",
                "sensing: {heading: none}\n",
                TestFleets.LANDMARKS + "sensing: {bearing_only: true}\n")) {
            System.out.println((more.contains("landmarks") ? "landmarks; " : "no landmarks; ")
                    + more.replace(TestFleets.LANDMARKS, "").strip());
            System.out.printf(
                    "  truth inside the 95%% ellipse: %.3f%n",
                    seeds(30)
                            .mapToDouble(seed -> FusionTrial.inside95(seed, more))
                            .average()
                            .orElseThrow());
            List<List<Double>> errors = seeds(30)
                    .mapToObj(seed -> FusionTrial.errorsAfterCarrying(seed, more))
                    .toList();
            System.out.printf(
                    "  carried robot back within 0.2 m: %d of %d%n",
                    errors.stream().filter(each -> each.get(0) < 0.2).count(), errors.size());
            print("its error, m", errors.stream().mapToDouble(each -> each.get(0)));
            print(
                    "the worst other, m",
                    errors.stream().mapToDouble(each -> Collections.max(each.subList(1, each.size()))));
        }
        System.out.printf(
                "the sphere, truth inside the 95%% ellipsoid: %.3f; RMSE in mm:%n",
                seeds(10).mapToDouble(FusionTrial::sphereInside95).average().orElseThrow());
        print(
                "fusion, 1,000",
                seeds(30).mapToDouble(seed -> 1000 * FusionTrial.sphere(EstimatorKind.FUSION, "", 1000, seed)));
        for (long exchanges : List.of(1000, 30_000)) {
            for (EstimatorKind kind : EstimatorKind.values()) {
                print(
                        kind + ", 1 degree, " + exchanges,
                        seeds(4).mapToDouble(seed ->
                                1000 * FusionTrial.sphere(kind, "sensing: {bearing_noise_deg: 1}", exchanges, seed)));
            }
        }
    }

    private static IntStream seeds(int count) {
        return IntStream.range(0, count).parallel();
    }

    private static void print(String name, DoubleStream values) {
        double[] sorted = values.sorted().toArray();
        System.out.printf(
                "  %-24s least %.3f  median %.3f  most %.3f%n",
                name, sorted[0], sorted[sorted.length / 2], sorted[sorted.length - 1]);
    }
}
