package covey.bench;

import covey.analysis.Verdict;
import covey.fleet.Task;
import covey.fleet.file.FleetFile;
import covey.simulation.RunLength;
import covey.slots.SlotEngine;
import covey.station.Plan;
import covey.testing.RandomFleet;
import covey.trial.TrialSink;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** {@code check} on 1,000 robots in 3D with 10 links each, and the speed of the slots engine. */
public final class CheckBench {
    private CheckBench() {}

    public static void main(String[] arguments) throws IOException {
        for (boolean near : List.of(true, false)) {
            for (Task task : List.of(Task.LOCALIZATION, Task.CONSENSUS)) {
                String text = RandomFleet.large(1000, 10, near, task, task == Task.CONSENSUS ? 0 : 4);
                long began = System.nanoTime();
                Verdict verdict = Plan.check(RandomFleet.parse(text)).verdict(0.01);
                System.out.printf(
                        "check, %s, %s links: %.1f s, rank %d, rate %s%n",
                        task,
                        near ? "nearest" : "random",
                        (System.nanoTime() - began) / 1e9,
                        verdict.laplacianRank(),
                        verdict.rate());
            }
        }
        Files.readAllLines(Path.of("/proc/self/status")).stream()
                .filter(line -> line.startsWith("VmHWM"))
                .forEach(System.out::println);
        SlotEngine engine = new SlotEngine(FleetFile.read(Path.of("examples/paper-localization.yaml")), false, 0);
        for (int pass = 0; pass < 2; pass++) {
            long began = System.nanoTime();
            long exchanges = engine.run(RunLength.ofExchanges(30_000_000), 0, TrialSink.NONE, () -> false)
                    .exchanges();
            System.out.printf(
                    "slots, paper-localization: %.1f million exchanges a second%n",
                    exchanges * 1e3 / (System.nanoTime() - began));
        }
    }
}
