package covey.slots;

import covey.analysis.Graph;
import covey.analysis.Schedule;
import covey.compiler.ControllerCompiler;
import covey.fleet.EstimatorKind;
import covey.fleet.Fleet;
import covey.fleet.Rules;
import covey.fleet.ScriptStep;
import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.input.BadInputException;
import covey.message.RobotState;
import covey.score.RobotSnapshot;
import covey.score.Score;
import covey.simulation.Outcome;
import covey.simulation.RunLength;
import covey.simulation.SimulationScorer;
import covey.station.Plan;
import covey.station.RefusedException;
import covey.trial.Entry;
import covey.trial.ErrorPool;
import covey.trial.TrialSink;
import covey.usercode.UserCode;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs a fleet in the paper's discrete time, where each time slot holds one exchange. */
public final class SlotEngine {
    /** Looking at a fleet costs far more than a slot, so a long run is looked at this often and no more. */
    private static final int MOST_LOOKS = 2000;

    private static final int MOST_IDLE_SLOTS = 100_000;

    private final Fleet fleet;
    private final Graph graph;
    private final Schedule schedule;
    private final List<Graph.Edge> pairs;
    private final Map<String, Vector> goals;
    private final boolean synchronous;
    private final double loss;

    /** In the synchronous law a slot is one round of the whole fleet, and counts as one exchange. The loss is the chance that a message is dropped. */
    public SlotEngine(Fleet fleet, boolean synchronous, double loss) {
        this.loss = loss;
        Rules rules = fleet.rules();
        if (rules.hasWheels()
                || rules.estimator() != EstimatorKind.GOSSIP
                || rules.sensing().ownFrame()) {
            throw new BadInputException(
                    "The slots engine is the paper's model: ideal points, shared axes and gossip. Run this fleet with --engine virtual.");
        }
        if (synchronous && (loss > 0 || !fleet.relinks().isEmpty())) {
            throw new BadInputException(
                    "The synchronous law has fixed links, and loses no message. Leave out --synchronous.");
        }
        if (synchronous && rules.hasPlaces()) {
            throw new BadInputException("The synchronous law is for consensus. Leave out --synchronous.");
        }
        if (fleet.script().stream()
                .anyMatch(scriptStep -> !(scriptStep.action() instanceof ScriptStep.Lead
                        || scriptStep.action() instanceof ScriptStep.Relink
                        || scriptStep.action() instanceof ScriptStep.Form))) {
            throw new BadInputException(
                    "On the slots engine a script can change only the leader, the links and the formation. Run this fleet with --engine virtual.");
        }
        if (fleet.controller() != null || (synchronous && fleet.rule() != null)) {
            throw new BadInputException(
                    fleet.controller() != null
                            ? "The slots engine moves robots by the paper's σ law alone. Run a controller with --engine virtual."
                            : "A rule is for gossip. Leave out --synchronous.");
        }
        this.fleet = ControllerCompiler.compiled(fleet);
        this.synchronous = synchronous;
        graph = Graph.of(fleet);
        schedule = new Schedule(graph);
        pairs = synchronous ? SlotFleet.pairs(graph) : List.of();
        goals = Plan.ofFile(fleet).places();
    }

    public double slotsPerSecond() {
        return synchronous ? fleet.rules().rateHz() : fleet.slotsPerSecond();
    }

    /** The slots in a span, counting one for each exchange. */
    public long slotsIn(RunLength span) {
        return Math.min(span.exchanges(), Math.round(span.seconds() * slotsPerSecond()));
    }

    public Outcome run(RunLength span, long seed, TrialSink journal, BooleanSupplier interrupted) {
        if (Double.isInfinite(span.seconds())
                && graph.edges().isEmpty()
                && fleet.relinks().isEmpty()) {
            throw new RefusedException(
                    "No robot has a link, so there can be no exchange. Add links, or give --seconds.");
        }
        try (Run run = new Run(seed)) {
            return run(run, span, journal, interrupted);
        }
    }

    private Outcome run(Run run, RunLength span, TrialSink journal, BooleanSupplier interrupted) {
        SlotFleet state = run.state;
        ErrorPool errors = ErrorPool.of(fleet);
        TrialSink tapped = errors.tapping(journal);
        SimulationScorer scorer = new SimulationScorer(fleet);
        Deque<ScriptStep> script = new ArrayDeque<>(fleet.script());
        long mostSlots = Math.round(span.seconds() * slotsPerSecond());
        long stride = Math.max(
                1,
                slotsIn(span)
                        / Math.max(
                                1, Math.min(MOST_LOOKS, 50_000 / fleet.robots().size())));
        long slots = 0;
        long exchanges = 0;
        long lastExchangeSlot = 0;
        while (true) {
            double seconds = slots / slotsPerSecond();
            while (!script.isEmpty() && script.element().atSeconds() <= seconds) {
                run.perform(script.remove().action());
            }
            look(run, seconds, scorer, tapped);
            // A rule may choose never to send again.
            boolean stalled = Double.isInfinite(span.seconds()) && slots - lastExchangeSlot > MOST_IDLE_SLOTS;
            if (scorer.hasDiverged(seconds, state.snapshots(), state.leader())
                    || slots >= mostSlots
                    || exchanges >= span.exchanges()
                    || interrupted.getAsBoolean()
                    || stalled
                    || !run.failures().isEmpty()) {
                return scorer.outcome(exchanges, seconds, state.snapshots(), state.leader(), run.failures())
                        .with(
                                errors.rmseMetres(),
                                null,
                                state.messages(),
                                run.rules == null ? Map.of() : run.rules.records());
            }
            long untilScriptStep = script.isEmpty()
                    ? stride
                    : (long) Math.max(1, Math.ceil(script.element().atSeconds() * slotsPerSecond() - slots));
            long batch = Math.min(
                    Math.min(stride, untilScriptStep), Math.min(mostSlots - slots, span.exchanges() - exchanges));
            long made = run.advance(slots, batch);
            exchanges += made;
            slots += batch;
            lastExchangeSlot = made > 0 ? slots : lastExchangeSlot;
        }
    }

    private void look(Run run, double seconds, SimulationScorer scorer, TrialSink journal) {
        SlotFleet state = run.state;
        if (run.rules != null) {
            run.rules
                    .takeUnreported()
                    .forEach((robot, values) -> values.forEach(
                            (name, value) -> journal.write(new Entry.Recorded(seconds, robot, name, value))));
        }
        List<RobotSnapshot> snapshots = state.snapshots();
        scorer.watchBodies(snapshots.stream()
                .flatMap(snapshot -> Stream.ofNullable(snapshot.truth()))
                .map(Pose::position)
                .toList());
        journal.write(new Entry.Scored(
                seconds, scorer.watch(seconds, snapshots, state.leader()).withLawMessages(state.messages())));
        Vector offset = Score.formationOffset(snapshots);
        snapshots.forEach(snapshot -> journal.write(
                new Entry.Sample(seconds, snapshot, snapshot.formationError(offset), RobotState.RUNNING, null)));
    }

    /** The estimator's error relative to its first, at each of the rising slot numbers. Of the script, only the links play a part. */
    public double[] relativeErrors(long[] slots, long seed) {
        try (Run run = new Run(seed)) {
            Deque<ScriptStep> relinks = fleet.script().stream()
                    .filter(step -> step.action() instanceof ScriptStep.Relink)
                    .collect(Collectors.toCollection(ArrayDeque::new));
            double first = run.state.error();
            double[] errors = new double[slots.length];
            long done = 0;
            for (int index = 0; index < slots.length; index++) {
                while (!relinks.isEmpty() && relinks.element().atSeconds() * slotsPerSecond() <= slots[index]) {
                    long due = (long) Math.ceil(relinks.element().atSeconds() * slotsPerSecond());
                    run.advance(done, due - done);
                    done = due;
                    run.perform(relinks.remove().action());
                }
                run.advance(done, slots[index] - done);
                done = slots[index];
                run.failures().forEach((robot, cause) -> {
                    throw new RefusedException("With seed " + seed + ", " + robot + " stopped because " + cause + ".");
                });
                errors[index] = first == 0 ? 0 : run.state.error() / first;
            }
            return errors;
        }
    }

    /** The state of one run. */
    private final class Run implements AutoCloseable {
        final SlotFleet state = new SlotFleet(fleet, graph, goals);
        final @Nullable SlotRules rules;
        private final UserCode code = new UserCode(false);
        private final RandomGenerator random;
        private Schedule drawing = schedule;

        Run(long seed) {
            random = new SplittableRandom(seed);
            rules = fleet.rule() == null ? null : new SlotRules(fleet, fleet.rule(), code, seed);
            if (rules != null) {
                state.use(rules);
            }
            if (loss > 0) {
                // A stream of its own, so that one seed wakes the same robots at any loss.
                RandomGenerator radio = new SplittableRandom(seed).split();
                state.loseMessages(() -> radio.nextDouble() < loss);
            }
        }

        void perform(ScriptStep.Action action) {
            if (action instanceof ScriptStep.Lead lead) {
                state.lead(lead.state());
            } else if (action instanceof ScriptStep.Relink relink) {
                Graph relinked = Graph.of(fleet.withLinks(relink.links()));
                drawing = new Schedule(relinked);
                state.relink(relinked);
            } else if (action instanceof ScriptStep.Form form) {
                Map<String, Vector> positions = new LinkedHashMap<>();
                state.snapshots()
                        .forEach(snapshot -> positions.put(
                                snapshot.robot(), snapshot.estimate().position()));
                state.setGoals(Plan.of(fleet, form.formation(), positions, Map.of())
                        .accepted()
                        .places());
            }
        }

        /** Returns the number of exchanges. */
        long advance(long firstSlot, long slots) {
            long idle = 0;
            double perSecond = slotsPerSecond();
            for (long slot = 0; slot < slots; slot++) {
                int edge = drawing.draw(random);
                if (synchronous) {
                    state.round(pairs);
                } else if (edge < 0 || !state.exchange(edge, (firstSlot + slot) / perSecond)) {
                    idle++;
                }
            }
            return slots - idle;
        }

        Map<String, String> failures() {
            return rules == null ? Map.of() : rules.failures();
        }

        @Override
        public void close() {
            code.close();
        }
    }
}
