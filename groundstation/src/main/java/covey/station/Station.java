package covey.station;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import covey.fleet.Fleet;
import covey.fleet.ScriptStep;
import covey.fleet.Tuning;
import covey.fleet.Variant;
import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.input.Numbers;
import covey.message.Actor;
import covey.message.Message;
import covey.message.Orders;
import covey.message.RobotState;
import covey.message.Telemetry;
import covey.message.UnlistedObstacles;
import covey.score.Findings;
import covey.score.Judgement;
import covey.trial.Entry;
import covey.trial.TrialSink;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The ground station as a state machine: the operator's commands, the script's steps, and the status. */
public final class Station implements Actor {
    private static final double TICK_SECONDS = 0.1;

    /** What the test usually takes. It ends once every robot has reported on it, or else after the longest. */
    private static final double SELF_TEST_SECONDS = 10;

    private static final double LONGEST_SELF_TEST_SECONDS = 25;

    private final Fleet fleet;
    private final EventLog events;
    private final Roster roster;
    private final FleetOrders orders;
    private final Planner planner;
    private final ScriptClock script;
    private final LocatingHold hold = new LocatingHold();
    private final RunLog runs;
    private final Map<String, Double> ownParameters;
    private boolean plannedOnGuesses;
    private final MotionCommands motion;
    private final LiveScore score;
    private final MotionCapture capture;
    private final StationProtocol protocol;
    private double nowSeconds;
    private double tickedSeconds = Double.NEGATIVE_INFINITY;

    private double selfTestSeconds;
    private @Nullable Homing homing;
    private Homing.@Nullable Result homed;
    private @Nullable Variant variant;
    private double mostRunSeconds = Double.POSITIVE_INFINITY;
    private double startedSeconds;

    /** The epoch should exceed any earlier station's; the time of day in milliseconds serves. */
    public Station(Fleet fleet, long epoch, TrialSink journal) {
        this.fleet = fleet;
        ownParameters = Tuning.valuesOf(fleet);
        events = new EventLog(journal);
        roster = new Roster(fleet, events);
        orders = new FleetOrders(epoch, fleet.rules().leader());
        planner = new Planner(fleet, orders::nextStamp);
        script = new ScriptClock(fleet.script());
        runs = new RunLog(fleet, roster, planner, script, events, this::parameters);
        score = new LiveScore(fleet, roster, planner, events, runs);
        capture = new MotionCapture(fleet, roster, epoch);
        protocol = new StationProtocol(roster, orders, planner, score, events, hold);
        motion = new MotionCommands(fleet, roster, planner, script, this::phase, protocol, events);
    }

    @Override
    public Output step(double timeSeconds, List<Message> inbox) {
        nowSeconds = timeSeconds;
        events.setTime(nowSeconds);
        List<Message> sightings = capture.step(nowSeconds);
        inbox.forEach(message -> protocol.receive(message, nowSeconds));
        noteStops();
        if (nowSeconds >= tickedSeconds + TICK_SECONDS) {
            tick();
        }
        List<Message> outbox = protocol.takeOutbox();
        outbox.addAll(sightings);
        return new Output(outbox, tickedSeconds + TICK_SECONDS, StationProtocol.FILTERS);
    }

    /** Takes where motion capture sees the robots, for the next step. One that is left out is hidden. */
    public void see(Map<String, Pose> poses) {
        capture.take(poses);
    }

    /** Takes in the stops that came by another way than a command. After any of them, only a person starts the fleet. */
    void noteStops() {
        List<String> stops = orders.takeUnnotedStops();
        stops.forEach(stop -> events.event(Entry.Kind.COMMAND, null, stop));
        if (!stops.isEmpty() || orders.isLatched()) {
            script.noteStop(false);
        }
        if (phase() != Phase.RUNNING) {
            runs.stop(orders.stamp(), nowSeconds);
        }
    }

    private void tick() {
        double seconds = Math.min(nowSeconds - tickedSeconds, 2 * TICK_SECONDS);
        tickedSeconds = nowSeconds;
        roster.logPresence(nowSeconds);
        Map<String, Vector> positions = roster.positions(nowSeconds);
        if (orders.isRunning() && hold.release(roster.admittedReports(nowSeconds), orders.stamp())) {
            if (hold.endsTheRun()) {
                orders.stop();
            } else if (plannedOnGuesses) {
                planner.replan(positions);
                plannedOnGuesses = false;
            }
        }
        plannedOnGuesses |=
                hold.isHolding() && !roster.reports(nowSeconds).stream().allMatch(Telemetry::knowsItsPlace);
        boolean driving = orders.isRunning() && !orders.isSelfTest() && !orders.isHoming() && !hold.endsTheRun();
        script.advance(seconds, driving);
        protocol.steering.endDrives(nowSeconds);
        if (orders.isSelfTest()) {
            if (roster.present(nowSeconds).stream().noneMatch(RobotRecord::isTesting)
                    || nowSeconds
                            > selfTestSeconds
                                    + LONGEST_SELF_TEST_SECONDS
                                    + fleet.rules().chassis().rollSeconds()) {
                orders.stop();
            }
        } else if (orders.isHoming()) {
            watchHoming();
        } else if (orders.isRunning() && !hold.isHolding()) {
            planner.assignPresent(positions, true)
                    .forEach(objection ->
                            events.event(Entry.Kind.ALARM, null, "a robot that joined has no place. " + objection));

            planner.noteThingsInTheWay(Stream.concat(
                            fleet.rules().landmarks().values().stream(),
                            roster.standing().stream()
                                    .flatMap(id -> Stream.ofNullable(roster.recordOf(id).telemetry))
                                    .map(report -> report.estimate().navigated().position()))
                    .toList());
            planner.travel(seconds, roster.steeringEstimates(nowSeconds));
        }
        for (ScriptStep.Action due = script.takeDue(); due != null; due = script.takeDue()) {
            perform(due);
        }
        protocol.resendWhatWasMissed(nowSeconds);
        score.update(nowSeconds, orders.leader());
        if (phase() == Phase.RUNNING && nowSeconds >= startedSeconds + mostRunSeconds) {
            orders.stop();
            script.noteStop(false);
            events.event(Entry.Kind.COMMAND, null, "stop, since the run's time is up");
        }
    }

    private void watchHoming() {

        homed = requireNonNull(homing).judge(hold.isHolding(), nowSeconds);
        if (homed != null) {
            orders.stop();
            events.event(homed.arrived() ? Entry.Kind.COMMAND : Entry.Kind.ALARM, null, homed.detail());
        }
    }

    private void perform(ScriptStep.Action action) {
        try {
            if (action instanceof ScriptStep.Form form) {
                motion.followScript(form.formation());
            } else if (action instanceof ScriptStep.Locate locate) {
                beginLocating(locate.marks());
            } else if (action instanceof ScriptStep.Lead lead) {
                lead(lead.state());
            } else if (action instanceof ScriptStep.Relink relink) {
                orders.relink(relink.number());
                events.event(Entry.Kind.COMMAND, null, "change the links");
            } else if (action instanceof ScriptStep.Run run && run.running()) {
                start();
            } else if (action instanceof ScriptStep.Run) {
                orders.stop();
                script.noteStop(true);
                events.event(Entry.Kind.COMMAND, null, "stop");
            }
        } catch (RefusedException e) {
            events.event(Entry.Kind.ALARM, null, "a step of the script was skipped. " + e.getMessage());
        }
    }

    public Phase phase() {
        if (orders.isLatched()) {
            return Phase.EMERGENCY_STOP;
        }
        if (script.isPausedByScript()) {
            return Phase.RUNNING;
        }
        if (orders.isHoming()) {
            return Phase.HOMING;
        }
        return !orders.isRunning()
                ? Phase.IDLE
                : orders.isSelfTest() ? Phase.SELF_TEST : hold.endsTheRun() ? Phase.LOCATING : Phase.RUNNING;
    }

    /** Starts with whoever is present, and fits others in as they come. During a run it only ends outside steering, or a pause that the script has made. */
    public void start() {
        if (phase() != Phase.RUNNING) {
            phase().require(Phase.Command.START);
            startedSeconds = nowSeconds;
            homed = null;
            beginRun();
        } else if (script.isPausedByScript()) {
            beginRun();
        } else {
            protocol.steering.release(fleet.ids());
        }
    }

    private void beginRun() {
        List<String> objections = planner.assignPresent(roster.positions(nowSeconds), script.hasStarted());
        if (!objections.isEmpty()) {
            planner.forgetWhoWasPresent();
            throw new RefusedException("The formation is refused. " + String.join(" ", objections));
        }
        protocol.steering.release(fleet.ids());
        Stream.ofNullable(variant).forEach(orders::vary);
        orders.start(false);
        if (fleet.rules().hasWheels()) {
            hold.begin(false);
        }
        runs.begin(orders.stamp(), nowSeconds);
        score.beginRun(nowSeconds, orders.leader());
        script.noteStart();
        events.event(Entry.Kind.COMMAND, null, "start");
    }

    /** Has each robot drive to its start pose, and then stops the fleet. That is no run, and has no verdict. */
    public void sendHome() {
        phase().require(Phase.Command.HOME);
        Homing watch = new Homing(fleet, roster.present(nowSeconds), nowSeconds);
        protocol.steering.release(fleet.ids());
        orders.sendHome();
        watch.begin(orders.stamp());
        hold.begin(false);
        homing = watch;
        homed = null;
        events.event(Entry.Kind.COMMAND, null, "home");
    }

    /** Gives this trial's run a sweep's variant. The station ends that run by itself, after so many seconds. */
    public void vary(Variant next, double runSeconds) {
        variant = next.forRobots();
        mostRunSeconds = runSeconds;
        orders.vary(variant);
    }

    /** Whether a run has begun in this trial. */
    public boolean hasRun() {
        return script.hasStarted();
    }

    /** Has the fleet find itself afresh. With marks, the robots have been put back on theirs. A fleet that was stopped stops again afterwards. */
    public void locate(boolean marks) {
        if (marks && orders.isRunning() && !orders.isSelfTest()) {
            MarksCheck.weigh(fleet, roster.present(nowSeconds), events);
        }
        beginLocating(marks);
    }

    private void beginLocating(boolean marks) {
        phase().require(Phase.Command.LOCATE);
        if (!fleet.rules().hasWheels()) {
            throw new RefusedException("Only wheeled robots locate.");
        }

        boolean stopped = !orders.isRunning();
        if (stopped) {
            orders.start(false);
        }
        hold.begin(stopped || hold.endsTheRun());
        orders.locate(marks);
        events.event(Entry.Kind.COMMAND, null, marks ? "locate on the marks" : "locate");
    }

    /** Has each robot that is present turn its wheels a little, one at a time, and then turn on its spot to measure how it stops. */
    public void selfTest() {
        phase().require(Phase.Command.SELF_TEST);
        if (!fleet.rules().hasWheels()) {
            throw new RefusedException("These robots have no wheels to test.");
        }
        orders.start(true);
        roster.present(nowSeconds).stream().filter(roster::isAdmitted).forEach(RobotRecord::noteSelfTestOrdered);
        hold.cancel();
        selfTestSeconds = nowSeconds;
        events.event(Entry.Kind.COMMAND, null, "self-test");
    }

    /** Also holds the script, so that no step of it starts a fleet that an operator has stopped. */
    public void stop() {
        stopAtOnce(false);
        noteStops();
    }

    public void stopInEmergency() {
        stopAtOnce(true);
        noteStops();
    }

    /** The one method that any thread may call at any time. Returns the orders to send. */
    Orders stopAtOnce(boolean emergency) {
        return orders.stopAtOnce(emergency);
    }

    /** Lifts every emergency stop that is known. The fleet stays still until it is started. */
    public void clear() {
        orders.clear();
        events.event(Entry.Kind.COMMAND, null, "clear the emergency stop");
    }

    /** Has the robots forget the obstacles that they have run into. */
    public void clearObstacles() {
        roster.learn(new UnlistedObstacles(orders.clearObstacles(), List.of()));
        events.event(Entry.Kind.COMMAND, null, "clear the obstacles");
    }

    public MotionCommands motion() {
        return motion;
    }

    /** The gains and parameters that are in force, by their keys. */
    public Map<String, Double> parameters() {
        return requireNonNullElse(orders.parameters(), ownParameters);
    }

    /** Takes all of them, as {@link Retuning} gives them, and logs those that change. */
    public void tune(Map<String, Double> values) {
        Map<String, Double> before = parameters();
        values.forEach((key, value) -> {
            if (!value.equals(before.get(key))) {
                events.event(
                        Entry.Kind.COMMAND,
                        null,
                        "set " + key + " to " + Numbers.plain(value)
                                + (before.containsKey(key) ? ", from " + Numbers.plain(before.get(key)) : ""));
            }
        });
        orders.tune(values);
    }

    /** Goes on from an earlier trial of the same fleet, whose robots stay present and stay held. */
    public void inheritRobots(Station earlier) {
        for (RobotRecord robot : earlier.roster.all()) {
            if (fleet.robot(robot.id).isPresent()) {
                roster.inherit(robot, earlier.nowSeconds);
                if (robot.held) {
                    motion.hold(robot.id, true);
                }
            }
        }
    }

    /** Powers these boards off, or with none named all that are present. Returns their ids. */
    public List<String> shutDown(List<String> ids) {
        List<RobotRecord> robots = ids.isEmpty()
                ? roster.present(nowSeconds)
                : ids.stream().distinct().map(roster::named).toList();
        phase().require(Phase.Command.SHUT_DOWN);
        if (robots.isEmpty()) {
            throw new RefusedException("No robot is present, so there is none to shut down.");
        }
        for (RobotRecord robot : robots) {
            if (!robot.isPresent(nowSeconds)) {
                throw new RefusedException(robot.id + " is absent, so the order cannot reach it.");
            }
            if (robot.presence == null || robot.presence.powersOff() == null) {
                throw new RefusedException(
                        robot.id
                                + " cannot power itself off. A board needs this release's package, from 'covey flash' or 'covey package'.");
            }
        }
        orders.shutDown(robots.stream()
                .map(robot -> requireNonNull(robot.telemetry).boot())
                .toList());
        robots.forEach(robot -> events.event(Entry.Kind.COMMAND, robot.id, "shut down"));
        return robots.stream().map(robot -> robot.id).toList();
    }

    public void blink(String robot) {
        orders.blink(roster.named(robot).id);
    }

    /** The whole trial's, thinned to what a plot can show. */
    public List<Entry.Scored> scores() {
        return score.history();
    }

    /** The latest ten thousand. */
    public List<Entry.Event> events() {
        return events.keptEvents();
    }

    /** What controllers have recorded: by name and robot, pairs of a time and a value. */
    public Map<String, Map<String, List<Vector>>> records() {
        return events.records().byName();
    }

    public void lead(Vector state) {
        orders.lead(state);
        events.event(Entry.Kind.COMMAND, null, "leader " + state);
    }

    public void note(String text) {
        events.event(Entry.Kind.NOTE, null, text);
    }

    /** Whether all that are present have reported on the latest orders. */
    public boolean isAnswered() {
        return roster.present(nowSeconds).stream()
                .map(known -> requireNonNull(known.telemetry))
                .noneMatch(report -> orders.stamp().isAfter(report.ordersStamp())
                        || (orders.isRunning() && report.state() == RobotState.DISARMED));
    }

    /** How many seconds of running the robots that are present have yet to hand over the inputs of, in all. */
    public double owedInputSeconds() {
        return roster.present(nowSeconds).stream()
                .mapToDouble(RobotRecord::owedSeconds)
                .sum();
    }

    /** The robots that have gone silent in the latest run, or whose places in it are vacant. */
    public List<String> silent() {
        return runs.missing();
    }

    /** False from a start until the verdict of that run is final. */
    public boolean hasRunEnded() {
        return runs.hasEnded();
    }

    public boolean isRunning() {
        return orders.isRunning();
    }

    public int presentCount() {
        return roster.present(nowSeconds).size();
    }

    public @Nullable Vector placeOf(String robot) {
        return planner.placeOf(robot);
    }

    /** Whether the formation has further to go along its waypoints. */
    public boolean isTravelling() {
        return planner.isTravelling();
    }

    public @Nullable Vector leader() {
        return orders.leader();
    }

    public Status status() {
        Set<String> present = roster.positions(nowSeconds).keySet();
        List<Status.RobotStatus> robots = roster.all().stream()
                .map(known ->
                        Status.RobotStatus.of(known, planner, present, protocol.steering.steers(known.id), nowSeconds))
                .toList();
        List<String> alarms = new ArrayList<>(runs.alarms(nowSeconds));
        Stream.ofNullable(events.trouble()).forEach(alarms::add);
        alarms.addAll(roster.alarms(nowSeconds));
        alarms.addAll(capture.alarms(nowSeconds));
        Findings findings = roster.findings(nowSeconds);
        Judgement judgement = runs.judgement();
        return new Status(
                fleet.name(),
                nowSeconds,
                orders.isRunning(),
                orders.isLatched(),
                planner.formationName(),
                orders.leader(),
                score.latest(),
                robots,
                alarms,
                roster.dropped(),
                events.latestEvents(),
                List.of(),
                judgement == null ? null : judgement.verdict(),
                judgement == null ? null : judgement.detail(),
                null,
                script.isPausedByScript() ? true : null,
                findings.suspects(),
                findings.frameChecked(),
                roster.unlisted(),
                planner.route(),
                orders.isSelfTest() ? Math.min(0.95, (nowSeconds - selfTestSeconds) / SELF_TEST_SECONDS) : null,
                phase(),
                homed,
                null);
    }
}
