package covey.cli;

import static covey.input.BadInputException.require;
import static covey.input.Numbers.brief;
import static java.util.Objects.requireNonNull;

import covey.analysis.Graph;
import covey.analysis.Structure;
import covey.analysis.Tuner;
import covey.fleet.EstimatorKind;
import covey.fleet.Fleet;
import covey.fleet.file.TunedFile;
import covey.provision.FleetFolder;
import covey.station.RefusedException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "tune",
        description = "Print the fleet file with the alpha and link probabilities that converge fastest.")
final class TuneCommand implements Callable<Integer> {
    @Parameters(paramLabel = "FILE", description = "The fleet file. It is not changed.")
    private Path file = Path.of("");

    @Option(names = "--floor", paramLabel = "P", description = "The least probability of any link. Default: 0.001.")
    private double floor = Tuner.DEFAULT_FLOOR;

    @Mixin
    private Terminal terminal = new Terminal();

    @Override
    public Integer call() {
        require(floor >= 0 && floor <= 1, "--floor is a probability. Give a number from 0 to 1.");
        Fleet fleet = FleetFolder.readFleet(file);
        require(
                fleet.rules().estimator() == EstimatorKind.GOSSIP,
                file + " uses fusion, which has no gains to tune. Write 'estimator: gossip' to tune it.");
        Graph graph = Graph.of(fleet);
        Structure structure = new Structure(graph);
        if (!structure.fixesTheAnswer()) {
            throw new RefusedException("No gains can make " + fleet.name() + " converge. " + structure.defect());
        }
        boolean choosesLinks = fleet.links() != null || !fleet.rules().hasWheels();
        Tuner.Tuning tuning = new Tuner(graph, floor, choosesLinks)
                .tune()
                .orElseThrow(() -> new RefusedException("No alpha and probabilities bring λ below 1 for " + fleet.name()
                        + ". Make its weights symmetric and semi-definite; 'covey check' names those that are not."));
        TunedFile tuned = new TunedFile(fleet, tuning.stepFactor(), choosesLinks ? tuning.links() : null);
        terminal.result(requireNonNull(tuned.plain()), tuned::yaml);
        terminal.err()
                .println("With alpha at "
                        + brief(tuning.stepFactor() * fleet.rules().gains().alpha())
                        + ", λ is %.9f.".formatted(tuning.rate())
                        + (fleet.rules().hasWheels()
                                ? " That is for exact sensing: a smaller alpha lets less noise through."
                                : ""));
        return 0;
    }
}
