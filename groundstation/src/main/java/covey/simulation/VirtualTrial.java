package covey.simulation;

import covey.fleet.Fleet;
import covey.trial.TrialSink;
import covey.world.Mujoco;
import covey.world.World;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** One run on the virtual clock, in the fast world or, if it is given, in MuJoCo. */
public record VirtualTrial(
        Fleet fleet,
        NetworkConditions conditions,
        RunLength span,
        @Nullable Mujoco mujoco) {
    /** The listener is told the simulated seconds as they go by. */
    public Outcome run(long seed, TrialSink journal, BooleanSupplier interrupted, DoubleConsumer progress) {
        List<World> made = new ArrayList<>();
        try (Network network = new VirtualNetwork(conditions, ~seed);
                Simulation simulation = new Simulation(fleet, network, seed, 1, journal, worldSeed -> {
                    made.add(new World(fleet, worldSeed, mujoco));
                    return made.get(0);
                })) {
            return simulation.run(span, () -> {
                progress.accept(simulation.elapsedSeconds());
                return interrupted.getAsBoolean();
            });
        } finally {
            made.forEach(World::close);
        }
    }
}
