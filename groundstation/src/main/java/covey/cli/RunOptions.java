package covey.cli;

import static covey.input.BadInputException.require;
import static java.util.Objects.requireNonNullElse;

import covey.fleet.EstimatorKind;
import covey.fleet.Fleet;
import covey.fleet.WorldPreset;
import covey.simulation.NetworkConditions;
import covey.simulation.RunLength;
import covey.simulation.VirtualTrial;
import covey.world.Mujoco;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What {@code sim} and {@code sweep} both take: how a fleet is run. */
final class RunOptions {
    @Option(
            names = "--engine",
            paramLabel = "NAME",
            description = "virtual (default), mujoco or slots; mqtt for sim; station for a sweep on real robots.")
    SimCommand.Engine engine = SimCommand.Engine.VIRTUAL;

    @Option(names = "--seed", paramLabel = "N", description = "Default: 0.")
    long seed;

    @Option(names = "--seconds", paramLabel = "S", description = "Simulated time. Default: 60.")
    private @Nullable Double seconds;

    @Option(names = "--exchanges", paramLabel = "N", description = "End after this many completed exchanges.")
    private @Nullable Long exchanges;

    @Option(names = "--estimator", paramLabel = "NAME", description = "gossip or fusion, in place of the file's.")
    private @Nullable EstimatorKind estimator;

    @Option(
            names = "--world",
            paramLabel = "NAME",
            description = "typical, harsh or as_told, in place of the file's world.preset.")
    private @Nullable WorldPreset world;

    @Option(names = "--loss", paramLabel = "P", description = "The chance that a robot-to-robot message is dropped.")
    double loss;

    @Option(names = "--duplicates", paramLabel = "P", description = "The chance that one arrives twice (virtual).")
    private double duplicates;

    @Option(
            names = "--delay",
            paramLabel = "S",
            description = "Mean time in transit (virtual). Default: 0, or 0.005 on wheels.")
    @Nullable
    Double delaySeconds;

    RunLength span() {
        require(seconds == null || seconds > 0, "--seconds must be above 0.");
        require(exchanges == null || exchanges > 0, "--exchanges must be above 0.");
        if (exchanges == null) {
            return RunLength.ofSeconds(requireNonNullElse(seconds, 60.0));
        }
        return seconds == null ? RunLength.ofExchanges(exchanges) : new RunLength(seconds, exchanges);
    }

    /** A sweep gives a loss and a delay of its own. */
    void checkRadio(double lossShare, @Nullable Double delay) {
        require(
                lossShare >= 0 && lossShare <= 1 && duplicates >= 0 && duplicates <= 1,
                "--loss and --duplicates are probabilities. Give a number from 0 to 1.");
        require(delay == null || (delay >= 0 && delay <= 5), "--delay is in seconds. Give a number from 0 to 5.");
        require(
                engine.hasVirtualNetwork() || (duplicates == 0 && delay == null),
                "Only the virtual and mujoco engines add delay and duplicates. Leave them out.");
    }

    Fleet appliedTo(Fleet fleet) {
        Fleet estimated = estimator == null ? fleet : fleet.withEstimator(estimator);
        return world == null ? estimated : estimated.withWorld(world);
    }

    VirtualTrial virtualTrial(Fleet fleet, double lossShare, @Nullable Double delay, @Nullable Path video) {
        return new VirtualTrial(
                fleet,
                new NetworkConditions(
                        lossShare,
                        duplicates,
                        requireNonNullElse(delay, NetworkConditions.usualDelaySeconds(fleet.rules()))),
                span(),
                engine == SimCommand.Engine.MUJOCO ? Mujoco.fromEnvironment(video) : null);
    }

    /** Refuses what only a simulator can do. */
    void requireRealRobots() {
        require(
                exchanges == null && world == null && duplicates == 0 && delaySeconds == null,
                "--exchanges, --world, --delay and --duplicates are for simulation. Leave them out with --engine station.");
    }

    /** All that decides a run's result, besides its fleet and its seed. */
    String describe() {
        return Arrays.asList(engine, span(), estimator, world, loss, duplicates, delaySeconds)
                .toString();
    }
}
