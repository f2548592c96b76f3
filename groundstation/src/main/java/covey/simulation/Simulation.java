package covey.simulation;

import static java.util.Objects.requireNonNull;

import covey.compiler.ControllerCompiler;
import covey.fleet.Fleet;
import covey.fleet.RobotSpec;
import covey.fleet.ScriptStep;
import covey.geometry.Vector;
import covey.score.Clearances;
import covey.score.Judge;
import covey.score.Judgement;
import covey.score.RobotSnapshot;
import covey.station.RefusedException;
import covey.station.Station;
import covey.station.StationHandle;
import covey.trial.Entry;
import covey.trial.ErrorPool;
import covey.trial.TrialSink;
import covey.usercode.UserCode;
import covey.world.World;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One trial: a world, a station and a firmware for each robot, on a given network. */
public final class Simulation implements AutoCloseable {
    /** At top speed, robots that pass each other are then judged to a fraction of a millimetre. */
    private static final double WATCH_SECONDS = 0.05;

    /** A run in real time may be scored while it is being watched, or be killed. */
    private static final double LIVE_PIECE_SECONDS = 0.5;

    private static final double JOIN_SECONDS = 20;
    private static final double STALLED_SECONDS = 60;

    private final Fleet fleet;
    private final Network network;
    private final World world;
    private final UserCode code;
    private final StationHandle handle;
    private final Clearances clearances;
    private final SimulationScorer scorer;
    private final TrialSink journal;
    private final ErrorPool errors;
    private final ErrorPool navigationErrors;
    private final Firmwares firmwares;
    private final Deque<ScriptStep> script;
    private long watches;
    private double startSeconds = Double.NaN;

    public Simulation(Fleet fleet, Network network, long seed, long epoch, TrialSink journal) {
        this(fleet, network, seed, epoch, journal, worldSeed -> new World(fleet, worldSeed));
    }

    /** In a world that the caller makes from a seed, and closes. */
    public Simulation(
            Fleet fleet, Network network, long seed, long epoch, TrialSink journal, LongFunction<World> worlds) {
        this.fleet = ControllerCompiler.compiled(fleet);
        this.network = network;
        code = new UserCode(network instanceof MqttNetwork);
        SplittableRandom random = new SplittableRandom(seed);
        world = worlds.apply(random.nextLong());
        this.journal = journal;
        errors = ErrorPool.of(fleet);
        navigationErrors = ErrorPool.ofNavigation(fleet);
        network.shareChannel(world.radio().framesPerSecond());
        clearances = new Clearances(
                fleet.rules(),
                fleet.robots().stream()
                        .collect(Collectors.toMap(RobotSpec::id, robot -> world.diameterMetres(robot) / 2)),
                world.landmarks());
        if (world.hasRealContact()) {
            clearances.leaveContactToPhysics();
        }
        scorer = new SimulationScorer(
                fleet,
                fleet.hasFrame(),
                clearances,
                fleet.robots().stream()
                        .filter(robot -> robot.prior().isMark())
                        .map(RobotSpec::id)
                        .collect(Collectors.toSet()));
        // MuJoCo answers one question at a time, and a user's code may share state between robots.
        if (fleet.rules().hasWheels()
                && !world.hasRealContact()
                && fleet.controller() == null
                && fleet.rule() == null) {
            network.stepTogether(world::advance);
        }
        script = new ArrayDeque<>(fleet.script());
        handle = network.add(new Station(
                fleet, epoch, errors.tapping(fleet.rules().hasWheels() ? navigationErrors.tapping(journal) : journal)));
        firmwares = new Firmwares(this.fleet, network, world, code, journal, random, epoch);
        fleet.robots().stream().filter(robot -> !joinsLater(robot.id())).forEach(firmwares::switchOn);
    }

    private boolean joinsLater(String id) {
        return script.stream()
                .map(ScriptStep::action)
                .flatMap(action -> action instanceof ScriptStep.Power power
                                && power.robot().equals(id)
                        ? Stream.of(power.on())
                        : Stream.empty())
                .findFirst()
                .orElse(false);
    }

    public StationHandle handle() {
        return handle;
    }

    /** Starts the fleet once it is present, and runs it. May be called again, to run on to a later end. */
    public Outcome run(RunLength span, BooleanSupplier interrupted) {
        BooleanSupplier done = () -> firmwares.exchanges() >= span.exchanges() || interrupted.getAsBoolean();
        if (Double.isNaN(startSeconds)) {
            start();
        }
        double patienceSeconds = STALLED_SECONDS + 100 / fleet.slotsPerSecond();
        double progressSeconds = network.nowSeconds();
        while (elapsedSeconds() < span.seconds() && !done.getAsBoolean()) {
            watch();
            long before = firmwares.exchanges();
            network.runUntil(Math.min(nextWatchSeconds(), Math.nextUp(startSeconds + span.seconds())), done);
            progressSeconds = firmwares.exchanges() > before ? network.nowSeconds() : progressSeconds;
            if (Double.isInfinite(span.seconds())
                    && span.exchanges() < Long.MAX_VALUE
                    && network.nowSeconds() - progressSeconds > patienceSeconds) {
                if (scorer.hasDiverged(elapsedSeconds(), snapshots(), handle.read(Station::leader))) {
                    break;
                }
                throw new RefusedException("The run stalled after " + firmwares.exchanges()
                        + " exchanges. Check that the robots can see and reach each other, or give --seconds.");
            }
        }
        watch();
        firmwares.logInputs(0);
        double seconds = Math.min(elapsedSeconds(), span.seconds());
        Outcome outcome = scorer.outcome(
                firmwares.exchanges(),
                moment(seconds),
                seconds > 0 && firmwares.count() > 0 ? firmwares.messages() / seconds / firmwares.count() : null,
                firmwares.findings(),
                world.touches().longestPushSeconds());
        journal.write(new Entry.Event(
                network.nowSeconds(),
                Entry.Kind.VERDICT,
                null,
                new Judgement(requireNonNull(outcome.verdict()), requireNonNull(outcome.verdictDetail())).sentence()));
        return outcome.with(
                errors.settled().rmseMetres(),
                navigationErrors.settled().rmseMetres(),
                firmwares.lawMessages(),
                firmwares.records());
    }

    /** Wheeled robots are watched just after each tick, when their estimates are for that very moment. */
    private double nextWatchSeconds() {
        return fleet.rules().hasWheels()
                ? (Math.floor(network.nowSeconds() / WATCH_SECONDS) + 1) * WATCH_SECONDS + 1e-6
                : network.nowSeconds() + Math.max(WATCH_SECONDS, 1 / fleet.slotsPerSecond());
    }

    private Judge.Moment moment(double seconds) {
        return new Judge.Moment(
                seconds,
                snapshots(),
                firmwares.reports(),
                handle.read(Station::leader),
                handle.read(Station::isTravelling),
                handle.read(Station::silent));
    }

    private void start() {
        double deadline = network.nowSeconds() + JOIN_SECONDS;
        network.runUntil(
                deadline, () -> handle.read(Station::presentCount) == firmwares.count() && code.fault() == null);
        if (code.fault() != null) {
            throw new RefusedException(code.fault() + ".");
        }
        if (network.nowSeconds() >= deadline) {
            throw new RefusedException("Only " + handle.read(Station::presentCount) + " of " + firmwares.count()
                    + " robots reached the station. Check the broker's limits and access list.");
        }
        handle.command(Station::start);
        startSeconds = network.nowSeconds();
        firmwares.resetMessages();
    }

    /** Since the fleet was started; not a number before that. */
    public double elapsedSeconds() {
        return network.nowSeconds() - startSeconds;
    }

    private void watch() {
        double nowSeconds = network.nowSeconds();
        while (!script.isEmpty() && script.element().atSeconds() <= elapsedSeconds()) {
            applyByHand(script.remove().action(), nowSeconds);
        }
        if (fleet.rules().hasPlaces()) {
            Map<String, Vector> bodies = new LinkedHashMap<>();
            fleet.robots()
                    .forEach(robot -> bodies.put(
                            robot.id(), world.poseOf(robot.id(), nowSeconds).position()));
            clearances.watch(elapsedSeconds(), bodies);
            world.requireSound();
            world.touches()
                    .firsts()
                    .forEach(touch -> clearances.noteTouch(
                            Math.max(0, touch.seconds() - startSeconds),
                            touch.robot(),
                            touch.thing().name(),
                            touch.thing().listed()));
        }
        if (watches % 20 == 0) {
            firmwares.logInputs(network instanceof MqttNetwork ? LIVE_PIECE_SECONDS : Double.POSITIVE_INFINITY);
        }
        // Hulls are watched at every call, and the rest as often as robots report.
        if (!fleet.rules().hasWheels() || watches++ % 2 == 0) {
            scorer.watch(moment(elapsedSeconds()));
        }
    }

    /** The steps of a script that a person would do in the field. The station does the rest. */
    private void applyByHand(ScriptStep.Action action, double nowSeconds) {
        if (action instanceof ScriptStep.Carry carry) {
            world.carry(carry, nowSeconds);
        } else if (action instanceof ScriptStep.Slip slip) {
            world.slip(slip, nowSeconds);
        } else if (action instanceof ScriptStep.ChangeWorld change) {
            double before = world.radio().framesPerSecond();
            world.change(change, nowSeconds);
            // A new channel has no queue.
            if (world.radio().framesPerSecond() != before) {
                network.shareChannel(world.radio().framesPerSecond());
            }
        } else if (action instanceof ScriptStep.Power power) {
            firmwares.switchOff(power.robot());
            if (power.on()) {
                RobotSpec spec = fleet.robot(power.robot()).orElseThrow();
                world.putBack(spec, nowSeconds);
                firmwares.switchOn(spec);
            }
        }
    }

    /** The robots that are switched on, in the file's order. */
    public List<RobotSnapshot> snapshots() {
        return firmwares.snapshots(id -> handle.read(station -> station.placeOf(id)));
    }

    /** Ends the users' Python, if there is any. */
    @Override
    public void close() {
        code.close();
    }
}
