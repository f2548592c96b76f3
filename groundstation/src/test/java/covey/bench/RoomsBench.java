package covey.bench;

import covey.fleet.Fleet;
import covey.fleet.file.FleetFile;
import covey.score.RunVerdict;
import covey.simulation.Outcome;
import covey.simulation.RunLength;
import covey.simulation.Simulation;
import covey.testing.RandomFleet;
import covey.testing.RandomRooms;
import covey.testing.TestFleets;
import java.nio.file.Path;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** Random rooms, or a fleet file. Arguments: how many seeds, the first, and optionally the file. A run ends once it has arrived. */
public final class RoomsBench {
    private static final double LONGEST_SECONDS = 300;

    private RoomsBench() {}

    public static void main(String[] arguments) {
        long first = Long.parseLong(arguments[1]);
        List<Outcome> outcomes = LongStream.range(first, first + Long.parseLong(arguments[0]))
                .parallel()
                .mapToObj(seed -> {
                    Outcome outcome = run(
                            arguments.length > 2
                                    ? FleetFile.read(Path.of(arguments[2]))
                                    : RandomFleet.parse(RandomRooms.text(seed)),
                            seed,
                            LONGEST_SECONDS);
                    if (outcome.verdict() != RunVerdict.REACHED) {
                        System.out.println(seed + " " + outcome.verdict().word() + ": " + outcome.verdictDetail());
                    }
                    return outcome;
                })
                .toList();
        double[] seconds = outcomes.stream()
                .filter(outcome -> outcome.verdict() == RunVerdict.REACHED)
                .mapToDouble(Outcome::seconds)
                .sorted()
                .toArray();
        System.out.printf(
                "%s; arrived after %.0f s in the median, and %.0f s at worst%n",
                outcomes.stream().collect(Collectors.groupingBy(Outcome::verdict, TreeMap::new, Collectors.counting())),
                seconds.length == 0 ? Double.NaN : seconds[seconds.length / 2],
                seconds.length == 0 ? Double.NaN : seconds[seconds.length - 1]);
    }

    public static Outcome run(Fleet fleet, long seed, double longestSeconds) {
        Simulation simulation = TestFleets.simulation(fleet, seed);
        Outcome outcome = simulation.run(RunLength.ofSeconds(1), () -> false);
        while (outcome.seconds() < longestSeconds
                && outcome.verdict() != RunVerdict.REACHED
                && outcome.verdict() != RunVerdict.CONTACT) {
            outcome = simulation.run(RunLength.ofSeconds(outcome.seconds() + 1), () -> false);
        }
        return outcome;
    }
}
