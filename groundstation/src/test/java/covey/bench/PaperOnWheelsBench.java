package covey.bench;

import covey.fleet.Fleet;
import covey.fleet.file.FleetFile;
import covey.plot.Chart;
import covey.simulation.NetworkConditions;
import covey.simulation.RunLength;
import covey.simulation.Simulation;
import covey.simulation.VirtualNetwork;
import covey.station.Plan;
import covey.storage.SafeFiles;
import covey.testing.Needs;
import covey.testing.Shell;
import covey.trial.TrialSink;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Draws the error of examples/paper-on-wheels.yaml against its exchanges, beside the bound that {@code check} gives. */
public final class PaperOnWheelsBench {
    private static final int RUNS = 100;
    private static final long FIRST_SEED = 2_500_000;
    private static final double[] EXCHANGES =
            IntStream.rangeClosed(0, 30).mapToDouble(step -> 5 * step).toArray();

    private PaperOnWheelsBench() {}

    public static void main(String[] arguments) {
        Fleet fleet = FleetFile.read(Shell.example("paper-on-wheels"));
        List<double[]> runs = LongStream.range(FIRST_SEED, FIRST_SEED + RUNS)
                .parallel()
                .mapToObj(seed -> {
                    Simulation simulation = new Simulation(
                            fleet,
                            new VirtualNetwork(new NetworkConditions(0, 0, 0.005), ~seed),
                            seed,
                            1,
                            TrialSink.NONE);
                    return Arrays.stream(EXCHANGES)
                            .map(count -> simulation
                                    .run(RunLength.ofExchanges((long) count), () -> false)
                                    .localizationRmseM())
                            .toArray();
                })
                .toList();
        double[] rms = IntStream.range(0, EXCHANGES.length)
                .mapToDouble(point -> Math.sqrt(runs.stream()
                        .mapToDouble(run -> run[point] * run[point])
                        .average()
                        .orElseThrow()))
                .toArray();
        double rate = Plan.check(fleet).rate();
        SafeFiles.save(
                Needs.ROOT.resolve("docs/plots/paper-on-wheels.svg"),
                new Chart(
                                "Four simulated robots, " + RUNS + " runs",
                                "exchanges",
                                "localization RMSE, m",
                                Chart.Scale.LOGARITHMIC)
                        .line("on wheels", EXCHANGES, rms)
                        .dashed(
                                "check's bound",
                                EXCHANGES,
                                Arrays.stream(EXCHANGES)
                                        .map(count -> rms[0] * Math.pow(rate, count / 2))
                                        .map(bound -> bound < 0.003 ? Double.NaN : bound)
                                        .toArray())
                        .svg());
    }
}
