package covey.station;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import covey.fleet.Cue;
import covey.fleet.Fleet;
import covey.fleet.Formation;
import covey.fleet.Task;
import covey.fleet.Tuning;
import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.input.BadInputException;
import covey.input.Spelling;
import covey.input.Value;
import covey.message.Actor;
import covey.message.Json;
import covey.message.Message;
import covey.message.Orders;
import covey.message.RobotState;
import covey.message.Telemetry;
import covey.message.Unlisted;
import covey.score.Findings;
import covey.trial.Entry;
import covey.trial.Journal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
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
    private final Dropouts dropouts;
    private final Map<String, Double> ownParameters;
    private boolean plannedOnGuesses;
    private boolean hasScriptedFormation;
    private Wishes wishes = Wishes.NONE;
    private final LiveScore score;
    private final MotionCapture capture;
    private final StationProtocol protocol;
    private double nowSeconds;
    private double tickedSeconds = Double.NEGATIVE_INFINITY;

    private double selfTestSeconds;

    /** The epoch should exceed any earlier station's; the time of day in milliseconds serves. */
    public Station(Fleet fleet, long epoch, Journal journal) {
        this.fleet = fleet;
        ownParameters = Tuning.valuesOf(fleet);
        events = new EventLog(journal);
        roster = new Roster(fleet, events);
        orders = new FleetOrders(epoch, fleet.rules().leader());
        planner = new Planner(fleet, orders::nextStamp);
        script = new ScriptClock(fleet.script());
        dropouts = new Dropouts(roster, script, events);
        score = new LiveScore(fleet, roster, planner, events);
        capture = new MotionCapture(fleet, roster, epoch);
        protocol = new StationProtocol(roster, orders, planner, score, events, hold);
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
        if (!orders.isRunning() && !script.isPausedByScript()) {
            score.end(nowSeconds);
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
        boolean driving = orders.isRunning() && !orders.isSelfTest() && !hold.endsTheRun();
        script.advance(seconds, driving);
        dropouts.watch(nowSeconds, driving || script.isPausedByScript());
        if (orders.isSelfTest()) {
            if (roster.present(nowSeconds).stream().noneMatch(RobotRecord::isTesting)
                    || nowSeconds
                            > selfTestSeconds
                                    + LONGEST_SELF_TEST_SECONDS
                                    + fleet.rules().chassis().rollSeconds()) {
                orders.stop();
            }
        } else if (orders.isRunning() && !hold.isHolding()) {
            planner.assignPresent(positions, true)
                    .forEach(objection ->
                            events.event(Entry.Kind.ALARM, null, "a robot that joined has no place. " + objection));
            roster.standing().forEach(positions::remove);
            planner.noteThingsInTheWay(Stream.concat(
                            fleet.rules().landmarks().values().stream(),
                            roster.standing().stream()
                                    .flatMap(id -> Stream.ofNullable(roster.recordOf(id).telemetry))
                                    .map(report -> report.estimate().position()))
                    .toList());
            planner.travel(seconds, positions);
        }
        for (Cue.Action due = script.takeDue(); due != null; due = script.takeDue()) {
            perform(due);
        }
        protocol.resendWhatWasMissed(nowSeconds);
        score.update(nowSeconds, orders.leader(), dropouts.silent());
    }

    private void perform(Cue.Action action) {
        try {
            if (action instanceof Cue.Form form) {
                change(propose(form.formation()).get());
                hasScriptedFormation = true;
            } else if (action instanceof Cue.Locate locate) {
                beginLocating(locate.marks());
            } else if (action instanceof Cue.Lead lead) {
                lead(lead.state());
            } else if (action instanceof Cue.Run run && run.running()) {
                beginRun();
            } else if (action instanceof Cue.Run) {
                orders.stop();
                script.noteStop(true);
                events.event(Entry.Kind.COMMAND, null, "stop");
            }
        } catch (RefusedException e) {
            events.event(Entry.Kind.ALARM, null, "a step of the script was skipped. " + e.getMessage());
        }
    }

    /** Starts with whoever is present. Others are fitted in as they come. */
    public void start() {
        beginRun();
        dropouts.forget();
    }

    private void beginRun() {
        orders.requireUnlatched();
        List<String> objections = planner.assignPresent(roster.positions(nowSeconds), script.hasStarted());
        if (!objections.isEmpty()) {
            planner.forgetWhoWasPresent();
            throw new RefusedException("The formation is refused. " + String.join(" ", objections));
        }
        if (!orders.isRunning()) {
            protocol.steering.release(fleet.ids());
        }
        orders.start(false);
        if (fleet.rules().hasWheels()) {
            hold.begin(false);
        }
        score.begin(nowSeconds);
        script.noteStart();
        events.event(Entry.Kind.COMMAND, null, "start");
    }

    /** Has the fleet find itself afresh. With marks, the robots have been put back on theirs. A fleet that was stopped stops again afterwards. */
    public void locate(boolean marks) {
        if (marks && orders.isRunning() && !orders.isSelfTest()) {
            MarksCheck.weigh(fleet, roster.present(nowSeconds), events);
        }
        beginLocating(marks);
    }

    private void beginLocating(boolean marks) {
        orders.requireUnlatched();
        if (!fleet.rules().hasWheels() || orders.isSelfTest()) {
            throw new RefusedException(
                    orders.isSelfTest()
                            ? "A self-test is running. Wait for it to end."
                            : "Only wheeled robots locate.");
        }
        if (!fleet.locating()) {
            throw new RefusedException(
                    "This fleet's file says 'locating: false'. Remove that, and run 'covey update'.");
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
        orders.requireUnlatched();
        if (!fleet.rules().hasWheels() || orders.isRunning() || script.isPausedByScript()) {
            throw new RefusedException(
                    fleet.rules().hasWheels()
                            ? "The fleet is running. Stop it first."
                            : "These robots have no wheels to test.");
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
        roster.learn(new Unlisted(orders.clearObstacles(), List.of()));
        events.event(Entry.Kind.COMMAND, null, "clear the obstacles");
    }

    /** Returns the work of planning a formation, which can be long, and which needs the station no more. */
    public Supplier<Proposal> propose(Formation formation) {
        return planner.propose(formation, roster.positions(nowSeconds));
    }

    /** An operator's formation stands: the script's later ones are dropped. */
    public void setFormation(Formation formation) {
        adopt(propose(formation).get());
    }

    /** As {@link #setFormation}, for one that is already planned. */
    public void adopt(Proposal proposal) {
        if (!proposal.fleet.equals(fleet)) {
            throw new RefusedException("The fleet file changed meanwhile. Send the formation again.");
        }
        change(proposal);
        wishes = new Wishes(proposal.formation.asTyped(), Map.of());
        hasScriptedFormation = false;
        dropScriptedFormations();
    }

    /** Sends the named robots to places of their own. The rest keep theirs. */
    public void send(Map<String, Vector> goals) {
        goals.keySet().forEach(this::recordOf);
        requireDrives();
        planner.send(goals, roster.positions(nowSeconds));
        protocol.steering.release(goals.keySet());
        wishes = wishes.plus(goals);
        events.event(Entry.Kind.COMMAND, null, "goals " + Json.write(goals));
        dropScriptedFormations();
    }

    /** Gives robots velocities in place of their law's, each for half a second. They then stand until they get another, a goal or a formation. */
    public void steer(Map<String, Vector> velocities) {
        velocities.keySet().forEach(this::recordOf);
        requireDrives();
        if (!orders.isRunning() || orders.isSelfTest()) {
            throw new RefusedException("The fleet is not running. Start it first.");
        }
        velocities.forEach((id, velocity) -> {
            if (protocol.steering.steer(id, velocity, nowSeconds)) {
                events.event(Entry.Kind.COMMAND, id, "is steered from outside");
            }
            if (recordOf(id).isPresent(nowSeconds)) {
                protocol.grantLease(recordOf(id), nowSeconds);
            }
        });
        dropScriptedFormations();
    }

    private void requireDrives() {
        if (fleet.rules().task() != Task.FORMATION) {
            throw new BadInputException(
                    "Only a fleet whose task is formation drives anywhere. Write 'task: formation' in its file.");
        }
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
                events.event(Entry.Kind.COMMAND, null, "set " + key + " to " + value + ", from " + before.get(key));
            }
        });
        orders.tune(values);
    }

    /** Goes on with what an earlier trial of the same fleet file was set to. */
    public void inheritParameters(Station earlier) {
        Map<String, Double> set = earlier.orders.parameters();
        if (set != null) {
            tune(set);
        }
    }

    public Wishes wishes() {
        List<String> held = roster.all().stream()
                .filter(robot -> robot.held)
                .map(robot -> robot.id)
                .toList();
        // A script begins again with its station, and so do the routes that it gives.
        double share = hasScriptedFormation ? 0 : planner.travelledShare();
        return wishes.with(held.isEmpty() ? null : held, share > 0 ? share : null)
                .withPlaces(hasScriptedFormation ? null : planner.firstPlaces());
    }

    /** Takes on what an operator asked of an earlier station. What no longer fits the fleet is left, with an alarm. */
    public void restore(Wishes earlier) {
        Stream.ofNullable(earlier.held())
                .flatMap(List::stream)
                .filter(robot -> fleet.robot(robot).isPresent())
                .forEach(robot -> hold(robot, true));
        try {
            if (earlier.formation() != null) {
                setFormation(Formation.read(
                        Value.parse("the last formation", Json.write(earlier.formation())), fleet.rules(), null));
            }
            if (earlier.places() != null) {
                planner.keepPlaces(earlier.places());
            }
            if (earlier.travelledShare() != null) {
                planner.resume(earlier.travelledShare());
            }
            if (!earlier.goals().isEmpty()
                    && earlier.goals().values().stream()
                            .allMatch(goal -> goal.dimension() == fleet.rules().dimension())) {
                send(earlier.goals());
            }
        } catch (BadInputException | RefusedException e) {
            events.event(Entry.Kind.ALARM, null, "the operator's last formation no longer fits. " + e.getMessage());
        }
    }

    /** Keeps one robot still while the rest run on, or lets it go again. */
    public void hold(String robot, boolean held) {
        recordOf(robot).held = held;
        events.event(Entry.Kind.COMMAND, robot, held ? "hold" : "release");
    }

    /** Powers these boards off, or with none named all that are present. Returns their ids. */
    public List<String> shutDown(List<String> ids) {
        List<RobotRecord> robots = ids.isEmpty()
                ? roster.present(nowSeconds)
                : ids.stream().distinct().map(this::recordOf).toList();
        if (orders.isRunning() || script.isPausedByScript()) {
            throw new RefusedException("The fleet is running. Stop it first.");
        }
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
        orders.blink(recordOf(robot).id);
    }

    private RobotRecord recordOf(String robot) {
        if (fleet.robot(robot).isEmpty()) {
            throw new BadInputException(
                    "There is no robot '" + robot + "' in this fleet. " + Spelling.remedy(robot, fleet.ids()));
        }
        return roster.recordOf(robot);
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

    private void dropScriptedFormations() {
        if (script.dropFormations()) {
            events.event(Entry.Kind.COMMAND, null, "drop the script's later formations");
        }
    }

    private void change(Proposal proposal) {
        planner.change(proposal);
        protocol.steering.release(fleet.ids());
        Formation formation = proposal.formation;
        events.event(Entry.Kind.COMMAND, null, "formation " + formation.name() + " " + Json.write(formation.asTyped()));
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

    /** The robots that took part in the latest run, and have gone silent. */
    public List<String> silent() {
        return dropouts.silent();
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
                .map(known -> Status.RobotStatus.of(known, planner, present, nowSeconds))
                .toList();
        List<String> alarms = new ArrayList<>(dropouts.alarms());
        Stream.ofNullable(events.trouble()).forEach(alarms::add);
        alarms.addAll(roster.alarms(nowSeconds));
        alarms.addAll(capture.alarms(nowSeconds));
        Findings findings = roster.findings(nowSeconds);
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
                score.judgement() == null ? null : score.judgement().verdict(),
                score.judgement() == null ? null : score.judgement().detail(),
                null,
                script.isPausedByScript() ? true : null,
                findings.suspects(),
                findings.frameChecked(),
                roster.unlisted(),
                planner.route(),
                orders.isSelfTest() ? Math.min(0.95, (nowSeconds - selfTestSeconds) / SELF_TEST_SECONDS) : null);
    }
}
