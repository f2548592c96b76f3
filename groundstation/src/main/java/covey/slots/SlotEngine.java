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
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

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

    /** In the synchronous law a slot is one round of the whole fleet, and counts as one exchange. */
    public SlotEngine(Fleet fleet, boolean synchronous) {
        Rules rules = fleet.rules();
        if (rules.hasWheels()
                || rules.estimator() != EstimatorKind.GOSSIP
                || rules.sensing().ownFrame()) {
            throw new BadInputException(
                    "The slots engine is the paper's model: ideal points, shared axes and gossip. Run this fleet with --engine virtual.");
        }
        if (synchronous && rules.hasPlaces()) {
            throw new BadInputException("The synchronous law is for consensus. Leave out --synchronous.");
        }
        if (fleet.script().stream()
                .anyMatch(scriptStep -> !(scriptStep.action() instanceof ScriptStep.Lead
                        || scriptStep.action() instanceof ScriptStep.Form))) {
            throw new BadInputException(
                    "On the slots engine a script can change only the leader and the formation. Run this fleet with --engine virtual.");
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
        if (Double.isInfinite(span.seconds()) && graph.edges().isEmpty()) {
            throw new RefusedException(
                    "No robot has a link, so there can be no exchange. Add links, or give --seconds.");
        }
        SlotFleet state = new SlotFleet(fleet, graph, goals);
        state.useRule(seed);
        ErrorPool errors = ErrorPool.of(fleet);
        TrialSink tapped = errors.tapping(journal);
        RandomGenerator random = new SplittableRandom(seed);
        SimulationScorer scorer = new SimulationScorer(fleet.rules());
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
                perform(script.remove().action(), state);
            }
            look(state, seconds, scorer, tapped);
            // A rule may choose never to send again.
            boolean stalled = Double.isInfinite(span.seconds()) && slots - lastExchangeSlot > MOST_IDLE_SLOTS;
            if (scorer.hasDiverged(seconds, state.snapshots(), state.leader())
                    || slots >= mostSlots
                    || exchanges >= span.exchanges()
                    || interrupted.getAsBoolean()
                    || stalled
                    || !state.failures().isEmpty()) {
                return scorer.outcome(exchanges, seconds, state.snapshots(), state.leader(), state.failures())
                        .with(errors.rmseMetres(), null, state.messages(), Map.of());
            }
            long untilScriptStep = script.isEmpty()
                    ? stride
                    : (long) Math.max(1, Math.ceil(script.element().atSeconds() * slotsPerSecond() - slots));
            long batch = Math.min(
                    Math.min(stride, untilScriptStep), Math.min(mostSlots - slots, span.exchanges() - exchanges));
            long made = advance(state, slots, batch, random);
            exchanges += made;
            slots += batch;
            lastExchangeSlot = made > 0 ? slots : lastExchangeSlot;
        }
    }

    private void look(SlotFleet state, double seconds, SimulationScorer scorer, TrialSink journal) {
        List<RobotSnapshot> snapshots = state.snapshots();
        scorer.watchBodies(snapshots.stream()
                .flatMap(snapshot -> Stream.ofNullable(snapshot.truth()))
                .map(Pose::position)
                .toList());
        journal.write(new Entry.Scored(
                seconds, scorer.watchTask(seconds, snapshots, state.leader()).withLawMessages(state.messages())));
        Vector offset = Score.formationOffset(snapshots);
        snapshots.forEach(snapshot -> journal.write(
                new Entry.Sample(seconds, snapshot, snapshot.formationError(offset), RobotState.RUNNING, null)));
    }

    private void perform(ScriptStep.Action action, SlotFleet state) {
        if (action instanceof ScriptStep.Lead lead) {
            state.lead(lead.state());
        } else if (action instanceof ScriptStep.Form form) {
            Map<String, Vector> positions = new LinkedHashMap<>();
            state.snapshots()
                    .forEach(snapshot ->
                            positions.put(snapshot.robot(), snapshot.estimate().position()));
            state.setGoals(Plan.of(fleet, form.formation(), positions, Map.of())
                    .accepted()
                    .places());
        }
    }

    /** Returns the number of exchanges. */
    private long advance(SlotFleet state, long firstSlot, long slots, RandomGenerator random) {
        long idle = 0;
        for (long slot = 0; slot < slots; slot++) {
            int edge = state.chosenFor(schedule.draw(random), (firstSlot + slot) / slotsPerSecond());
            if (synchronous) {
                state.round(pairs);
            } else if (edge >= 0) {
                state.exchange(edge);
            } else {
                idle++;
            }
        }
        return slots - idle;
    }

    /** The estimator's error relative to its first, at each of the rising slot numbers. The script plays no part. */
    public double[] relativeErrors(long[] slots, long seed) {
        SlotFleet state = new SlotFleet(fleet, graph, goals);
        RandomGenerator random = new SplittableRandom(seed);
        state.useRule(seed);
        double first = state.error();
        double[] errors = new double[slots.length];
        for (int index = 0; index < slots.length; index++) {
            long from = index == 0 ? 0 : slots[index - 1];
            advance(state, from, slots[index] - from, random);
            state.failures().forEach((robot, cause) -> {
                throw new RefusedException("With seed " + seed + ", " + robot + " stopped, as " + cause + ".");
            });
            errors[index] = first == 0 ? 0 : state.error() / first;
        }
        return errors;
    }
}
