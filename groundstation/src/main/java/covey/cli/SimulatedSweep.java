package covey.cli;

import static covey.input.BadInputException.require;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import covey.compiler.ControllerCompiler;
import covey.fleet.Fleet;
import covey.fleet.RobotSpec;
import covey.fleet.Task;
import covey.input.BadInputException;
import covey.input.Numbers;
import covey.message.Release;
import covey.simulation.Outcome;
import covey.simulation.RunLength;
import covey.simulation.VirtualTrial;
import covey.slots.SlotEngine;
import covey.station.Plan;
import covey.station.RefusedException;
import covey.sweep.RunCurves;
import covey.sweep.SweepFleets;
import covey.sweep.SweepJournal;
import covey.sweep.SweepPage;
import covey.sweep.SweepPlan;
import covey.sweep.SweepRunner;
import covey.trial.TrialLog;
import covey.trial.TrialSink;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Makes the runs of a sweep in simulation. */
final class SimulatedSweep {
    private final SweepPlan plan;
    private final SweepFleets fleets;
    private final RunOptions options;
    private final DivergenceCheck divergence;

    SimulatedSweep(SweepPlan plan, SweepFleets fleets, RunOptions options, DivergenceCheck divergence) {
        this.plan = plan;
        this.fleets = fleets;
        this.options = options;
        this.divergence = divergence;
    }

    /** With a folder, each run keeps its trial log under it. */
    SweepRunner.Prepared prepare(Map<String, String> combination, @Nullable Path folder, BooleanSupplier interrupted) {
        try {
            double loss = lossIn(combination);
            Double delaySeconds = numberIn(combination, "delay", options.delaySeconds);
            options.checkRadio(loss, delaySeconds);
            Fleet fleet = ControllerCompiler.compiled(options.appliedTo(fleets.fleetOf(combination)));
            divergence.require(fleet);
            Plan.ofFile(fleet).accepted();
            BiFunction<Long, TrialSink, Outcome> engine;
            if (options.engine == SimCommand.Engine.SLOTS) {
                SlotEngine slots = new SlotEngine(fleet, false, loss);
                engine = (seed, sink) -> slots.run(options.span(), seed, sink, interrupted);
            } else {
                VirtualTrial trial = options.virtualTrial(fleet, loss, delaySeconds, null);
                engine = (seed, sink) -> trial.run(seed, sink, interrupted, elapsed -> {});
            }
            return new SweepRunner.Prepared(
                    run -> folder == null
                            ? rowOf(fleet, engine, run, TrialSink.NONE)
                            : loggedRow(fleet, engine, run, loss, folder),
                    "");
        } catch (BadInputException | RefusedException e) {
            return new SweepRunner.Prepared(null, String.valueOf(e.getMessage()));
        }
    }

    private ObjectNode rowOf(Fleet fleet, BiFunction<Long, TrialSink, Outcome> engine, int run, TrialSink log) {
        RunLength span = options.span();
        RunCurves curves = new RunCurves(
                Math.min(span.seconds(), span.exchanges() / fleet.slotsPerSecond()),
                plan.curveSteps(),
                fleet.unscored(),
                log);
        return curves.rowOf(engine.apply(plan.seedOf(run), curves));
    }

    private ObjectNode loggedRow(
            Fleet fleet, BiFunction<Long, TrialSink, Outcome> engine, int run, double loss, Path folder) {
        String name = SweepJournal.LOGS + "/run-" + run + ".db";
        try {
            // What is there is of this same run, which was cut short.
            for (String ending : List.of("", "-wal", "-shm")) {
                Files.deleteIfExists(folder.resolve(name + ending));
            }
            TrialLog log = new TrialLog(
                    folder.resolve(name),
                    fleet,
                    "sweep on " + engineName() + ", seed " + plan.seedOf(run) + ", loss " + loss,
                    TrialLog.Pace.PATIENT);
            ObjectNode row = log.during(() -> rowOf(fleet, engine, run, log));
            if (log.trouble() != null) {
                throw new IOException(log.trouble());
            }
            return row.put("log", name);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private double lossIn(Map<String, String> combination) {
        return requireNonNull(numberIn(combination, "loss", options.loss));
    }

    static @Nullable Double numberIn(Map<String, String> combination, String key, @Nullable Double otherwise) {
        String given = combination.get(key);
        Double number = given == null ? otherwise : Numbers.parse(given);
        require(given == null || number != null, key + " is '" + given + "'. Give a number.");
        return number;
    }

    private String engineName() {
        return options.engine.name().toLowerCase(Locale.ROOT);
    }

    SweepPage.Subject subject(Map<String, String> settings) {
        Fleet first = fleets.first();
        Map<Integer, Optional<Double>> bounds = new HashMap<>();
        return new SweepPage.Subject(
                first.name(),
                "Simulated by Covey " + Release.VERSION + " on the " + engineName() + " engine"
                        + (options.loss > 0 ? ", with a loss of " + Numbers.plain(options.loss) : "")
                        + settings.entrySet().stream()
                                .map(setting -> ", with " + setting)
                                .collect(Collectors.joining())
                        + ". Each combination ran on seeds " + plan.firstSeed() + " to " + plan.seedOf(plan.runs() - 1)
                        + ".",
                SweepPage.Subject.errorsOf(first),
                combination -> bounds.computeIfAbsent(combination, this::boundPerSecond)
                        .orElse(null));
    }

    /** The bound is on the root mean square of the error, which is this task's figure only in the paper's model, with equal steps and no loss. */
    private Optional<Double> boundPerSecond(int combination) {
        Map<String, String> settings = plan.settingsOf(combination);
        Fleet fleet = options.appliedTo(fleets.fleetOf(settings));
        if (options.engine != SimCommand.Engine.SLOTS
                || lossIn(settings) > 0
                || !fleet.script().isEmpty()
                || fleet.rules().task() == Task.FORMATION
                || (fleet.rules().task() == Task.CONSENSUS
                        && fleet.robots().stream().anyMatch(RobotSpec::beacon))) {
            return Optional.empty();
        }
        return Optional.ofNullable(Plan.check(fleet).boundRate())
                .map(rate -> Math.pow(rate, fleet.slotsPerSecond() / 2));
    }
}
