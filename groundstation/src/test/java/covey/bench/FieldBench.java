package covey.bench;

import static java.util.Objects.requireNonNullElse;

import covey.simulation.Outcome;
import covey.testing.FieldTrial;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The full sweep of the field trials. Arguments: a trial's name, and a number of seeds. */
public final class FieldBench {
    private FieldBench() {}

    public static void main(String[] arguments) {
        for (FieldTrial trial :
                arguments.length == 0 ? List.of(FieldTrial.values()) : List.of(FieldTrial.valueOf(arguments[0]))) {
            int seeds = arguments.length > 1 ? Integer.parseInt(arguments[1]) : trial.seeds;
            List<Outcome> runs =
                    IntStream.range(0, seeds).parallel().mapToObj(trial::run).toList();
            List<Integer> missed = IntStream.range(0, seeds)
                    .filter(seed -> !(runs.get(seed).formationRmseM() < trial.mostErrorMetres))
                    .boxed()
                    .toList();
            List<Integer> unsafe = IntStream.range(0, seeds)
                    .filter(seed -> runs.get(seed).minSeparationM() <= 0.17
                            || runs.get(seed).minWallClearanceM() < 0)
                    .boxed()
                    .toList();
            System.out.printf(
                    "%s: %d of %d reached; missed %s; unsafe %s%n",
                    trial, seeds - missed.size(), seeds, missed, unsafe);
            print("final error, m", runs.stream().mapToDouble(Outcome::formationRmseM));
            print("closest approach, m", runs.stream().mapToDouble(Outcome::minSeparationM));
            print("body to wall, m", runs.stream().mapToDouble(Outcome::minWallClearanceM));
            print(
                    "settled below 0.05, s",
                    runs.stream()
                            .mapToDouble(run -> requireNonNullElse(run.settledSeconds(), Double.POSITIVE_INFINITY)));
            print(
                    "allowed, s",
                    IntStream.range(0, seeds).mapToDouble(seed -> trial.allowedSeconds(seed, runs.get(seed))));
        }
    }

    static void print(String name, DoubleStream values) {
        double[] sorted = values.sorted().toArray();
        System.out.printf(
                "  %-24s least %.3f  median %.3f  most %.3f%n",
                name, sorted[0], sorted[sorted.length / 2], sorted[sorted.length - 1]);
    }
}
