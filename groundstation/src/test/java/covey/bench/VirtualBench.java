package covey.bench;

import covey.fleet.Fleet;
import covey.link.LiveLoop;
import covey.release.SideBySide;
import covey.simulation.NetworkConditions;
import covey.simulation.RunLength;
import covey.simulation.Simulation;
import covey.simulation.VirtualNetwork;
import covey.testing.TestFleets;
import covey.trial.TrialSink;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;

/** How much faster than real time the virtual engine runs marching fleets, once warm. Arguments: the fleets' sizes. The first runs on each release too. */
public final class VirtualBench {
    /** Locating is over by then. */
    private static final double START_SECONDS = 12;

    private VirtualBench() {}

    public static void main(String[] arguments) throws Exception {
        int[] sizes = Stream.of(arguments.length == 0 ? new String[] {"50", "100", "1000"} : arguments)
                .mapToInt(Integer::parseInt)
                .toArray();
        Path file = Files.writeString(
                Files.createTempFile("covey-bench", ".yaml"),
                TestFleets.marching(sizes[0], 10).text() + "safety: {max_std_m: 1000}\n");
        System.out.println(sizes[0] + " robots, times real time: " + SideBySide.speeds(file, 3000.0 / sizes[0]));
        Files.delete(file);
        for (int robots : Arrays.copyOfRange(sizes, 1, sizes.length)) {
            Fleet fleet = TestFleets.marching(robots, 10);
            Simulation simulation = new Simulation(
                    fleet,
                    new VirtualNetwork(
                            new NetworkConditions(0, 0, NetworkConditions.usualDelaySeconds(fleet.rules())), 0),
                    0,
                    1,
                    TrialSink.NONE);
            simulation.run(RunLength.ofSeconds(START_SECONDS), () -> false);
            double seconds = Math.max(4, 2000.0 / robots);
            DoubleSupplier clock = LiveLoop.monotonicClock();
            simulation.run(RunLength.ofSeconds(START_SECONDS + seconds), () -> false);
            System.out.printf("%d robots: %.2f times real time%n", robots, seconds / clock.getAsDouble());
        }
    }
}
