package covey.bench;

import covey.fleet.file.FleetFile;
import covey.simulation.RunLength;
import covey.slots.SlotEngine;
import covey.trial.TrialSink;
import java.nio.file.Path;

/** How many updates a second the paper's law makes in Python, on the slots engine. The time includes starting Python. */
public final class PythonBench {
    private PythonBench() {}

    public static void main(String[] arguments) {
        SlotEngine engine = new SlotEngine(FleetFile.read(Path.of("examples/rules/ring.yaml")), false, 0);
        for (int pass = 0; pass < 3; pass++) {
            long began = System.nanoTime();
            long exchanges = engine.run(RunLength.ofExchanges(100_000), pass, TrialSink.NONE, () -> false)
                    .exchanges();
            System.out.printf("%.0f updates a second%n", 2 * exchanges * 1e9 / (System.nanoTime() - began));
        }
    }
}
