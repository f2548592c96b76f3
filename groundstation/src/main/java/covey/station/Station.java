package covey.station;

import static java.util.Objects.requireNonNull;

import com.pi4j.io.Output;
import covey.fleet.Cue;
import covey.fleet.Fleet;
import covey.fleet.Formation;
import covey.geometry.Vector;
import covey.message.Actor;
import covey.message.Json;
import covey.message.Lease;
import covey.message.Message;
import covey.message.Orders;
import covey.message.RobotState;
import covey.message.Stamp;
import covey.message.Telemetry;
import covey.score.Score;
import covey.score.Standing;
import covey.trial.Entry;
import covey.trial.Journal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Knows who is present, holds the desired state, grants leases, and writes down what happens. */
public final class Station implements Actor {
    private static final double TICK_SECONDS = 0.1;
    private static final double RESEND_SECONDS = 0.5;

    /** The test's five seconds, and one more for its result to be reported. */
    private static final double SELF_TEST_SECONDS = 7;

    private static final Set<String> FILTERS = Collections.unmodifiableSet(
            new TreeSet<>(List.of("robot/+/state", "robot/+/presence", "truth/+", "station/orders")));

    private final Fleet fleet;
    private final Diary diary;
    private final Roster roster;
    private final OrderBook orders;
    private final Planner planner;
    private final Deque<Cue> script;
    private double nowSeconds;
    private double tickedSeconds = Double.NEGATIVE_INFINITY;
    private double resentSeconds;
    private double runSeconds;
    private double selfTestSeconds;
    private boolean everStarted;
    private boolean pausedByScript;
    private Score score = Score.NONE;
    private @Nullable Vector formationOffset;

    /** The epoch should exceed any earlier station's; the time of day in milliseconds serves. */
    public Station(Fleet fleet, long epoch, Journal journal) {
        this.fleet = fleet;
        diary = new Diary(journal);
        roster = new Roster(fleet, diary);
        orders = new OrderBook(epoch, fleet.rules().leader());
        planner = new Planner(fleet, orders::nextStamp);
        script = new ArrayDeque<>(fleet.script());
    }

    @Override
    public Output step(double timeSeconds, List<Message> inbox) {
        nowSeconds = timeSeconds;
        diary.setTime(nowSeconds);
        List<Message> leases = new ArrayList<>();
        inbox.forEach(message -> receive(message, leases));
        if (nowSeconds >= tickedSeconds + TICK_SECONDS) {
            tick();
        }
        List<Message> outbox = new ArrayList<>();
        orders.flush(outbox);
        planner.flush(outbox);
        if (orders.isRunning()) {
            outbox.addAll(leases);
        }
        return new Output(outbox, tickedSeconds + TICK_SECONDS, FILTERS);
    }

    private void receive(Message message, List<Message> leases) {
        if (message instanceof Message.Connected) {
            orders.resend();
            fleet.ids().forEach(planner::resend);
        } else if (message instanceof Orders earlier) {
            orders.inherit(earlier);
            heed(earlier.stamp(), earlier.stop(), null);
        } else if (roster.take(message, nowSeconds) && message instanceof Telemetry report) {
            heed(report.ordersStamp(), report.stop(), report.robot());
            heed(report.goalStamp(), null, report.robot());
            Contact contact = roster.contact(report.robot());
            if (!contact.hasTwin(nowSeconds)) {
                leases.add(new Lease(
                        report.robot(),
                        report.boot(),
                        report.timeSeconds(),
                        planner.goalOf(report.robot()).stamp(),
                        planner.travelledSeconds()));
            }
            diary.sample(standing(contact), formationOffset, report);
        }
    }

    private void heed(@Nullable Stamp seen, @Nullable String stop, @Nullable String robot) {
        if (orders.overtake(seen)) {
            planner.restamp();
        }
        if (orders.latch(stop)) {
            diary.event(Entry.Kind.ALARM, robot, "emergency stop " + stop + " is latched");
        }
    }

    private void tick() {
        double seconds = Math.min(nowSeconds - tickedSeconds, 2 * TICK_SECONDS);
        tickedSeconds = nowSeconds;
        roster.callRoll(nowSeconds);
        Map<String, Vector> positions = roster.positions(nowSeconds);
        if (orders.isSelfTest()) {
            if (nowSeconds > selfTestSeconds + SELF_TEST_SECONDS) {
                orders.stop();
            }
        } else if (orders.isRunning()) {
            planner.accommodate(positions, true)
                    .forEach(objection ->
                            diary.event(Entry.Kind.ALARM, null, "a robot that joined has no place. " + objection));
            planner.travel(seconds, positions);
            runSeconds += seconds;
        } else if (pausedByScript) {
            runSeconds += seconds;
        }
        while (everStarted && !script.isEmpty() && script.element().atSeconds() <= runSeconds + 1e-9) {
            perform(script.remove().action());
        }
        if (nowSeconds >= resentSeconds + RESEND_SECONDS) {
            resendWhatWasMissed();
        }
        List<Standing> standings =
                roster.present(nowSeconds).stream().map(this::standing).toList();
        score = Score.of(fleet.rules().task(), standings, orders.leader(), roster.links());
        formationOffset = Score.formationOffset(standings);
        if (!standings.isEmpty()) {
            diary.score(score);
        }
    }

    private void resendWhatWasMissed() {
        resentSeconds = nowSeconds;
        for (Contact contact : roster.present(nowSeconds)) {
            Telemetry report = requireNonNull(contact.telemetry);
            if (orders.stamp().isAfter(report.ordersStamp())) {
                orders.resend();
            }
            if (planner.goalOf(contact.id).stamp().isAfter(report.goalStamp())) {
                planner.resend(contact.id);
            }
        }
    }

    private void perform(Cue.Action action) {
        try {
            if (action instanceof Cue.Form form) {
                change(form.formation());
            } else if (action instanceof Cue.Lead lead) {
                lead(lead.state());
            } else if (action instanceof Cue.Run run && run.running()) {
                start();
            } else if (action instanceof Cue.Run) {
                stop();
                pausedByScript = true;
            }
        } catch (RefusedException e) {
            diary.event(Entry.Kind.ALARM, null, "a step of the script was skipped. " + e.getMessage());
        }
    }

    /** Starts with whoever is present. Others are fitted in as they come. */
    public void start() {
        requireUnlatched();
        List<String> objections = planner.accommodate(roster.positions(nowSeconds), everStarted);
        if (!objections.isEmpty()) {
            planner.forgetWhoWasPresent();
            throw new RefusedException("The formation is refused. " + String.join(" ", objections));
        }
        orders.start(false);
        everStarted = true;
        pausedByScript = false;
        diary.event(Entry.Kind.COMMAND, null, "start");
    }

    /** Has each robot that is present turn its wheels a little, one at a time. */
    public void selfTest() {
        requireUnlatched();
        if (!fleet.rules().hasWheels() || orders.isRunning() || pausedByScript) {
            throw new RefusedException(
                    fleet.rules().hasWheels()
                            ? "The fleet is running. Stop it first."
                            : "These robots have no wheels to test.");
        }
        orders.start(true);
        selfTestSeconds = nowSeconds;
        diary.event(Entry.Kind.COMMAND, null, "self-test");
    }

    private void requireUnlatched() {
        if (orders.isLatched()) {
            throw new RefusedException(
                    "An emergency stop is latched. Make the field safe, then clear it with 'covey clear'.");
        }
    }

    /** Also holds the script, so that no step of it starts a fleet that an operator has stopped. */
    public void stop() {
        orders.stop();
        pausedByScript = false;
        diary.event(Entry.Kind.COMMAND, null, "stop");
    }

    public void stopInEmergency() {
        orders.stopInEmergency();
        pausedByScript = false;
        diary.event(Entry.Kind.COMMAND, null, "emergency stop");
    }

    /** Lifts every emergency stop that is known. The fleet stays still until it is started. */
    public void clear() {
        orders.clear();
        diary.event(Entry.Kind.COMMAND, null, "clear the emergency stop");
    }

    public Plan preview(Formation formation) {
        return planner.preview(formation, roster.positions(nowSeconds));
    }

    /** An operator's formation stands: the script's later ones are dropped. */
    public void setFormation(Formation formation) {
        change(formation);
        if (script.removeIf(cue -> cue.action() instanceof Cue.Form)) {
            diary.event(Entry.Kind.COMMAND, null, "drop the script's later formations");
        }
    }

    private void change(Formation formation) {
        planner.change(formation, roster.positions(nowSeconds));
        diary.event(Entry.Kind.COMMAND, null, "formation " + formation.name() + " " + Json.write(formation.asTyped()));
    }

    public void lead(Vector state) {
        orders.lead(state);
        diary.event(Entry.Kind.COMMAND, null, "leader " + state);
    }

    public void note(String text) {
        diary.event(Entry.Kind.NOTE, null, text);
    }

    /** Whether all that are present have reported on the latest orders. */
    public boolean isAnswered() {
        return roster.present(nowSeconds).stream()
                .map(contact -> requireNonNull(contact.telemetry))
                .noneMatch(report -> orders.stamp().isAfter(report.ordersStamp())
                        || (orders.isRunning() && report.state() == RobotState.DISARMED));
    }

    public int presentCount() {
        return roster.present(nowSeconds).size();
    }

    public @Nullable Vector placeOf(String robot) {
        return planner.placeOf(robot);
    }

    public @Nullable Vector leader() {
        return orders.leader();
    }

    private Standing standing(Contact contact) {
        return new Standing(
                contact.id,
                requireNonNull(contact.telemetry).estimate(),
                contact.pairedTruth,
                planner.placeOf(contact.id));
    }

    public Status status() {
        Set<String> present = roster.positions(nowSeconds).keySet();
        List<Status.RobotStatus> robots = roster.all().stream()
                .map(contact -> Status.RobotStatus.of(contact, planner, present, nowSeconds))
                .toList();
        List<String> alarms = Stream.concat(Stream.ofNullable(diary.trouble()), roster.alarms(nowSeconds).stream())
                .toList();
        return new Status(
                fleet.name(),
                nowSeconds,
                orders.isRunning(),
                orders.isLatched(),
                planner.formationName(),
                orders.leader(),
                score,
                robots,
                alarms,
                roster.dropped(),
                diary.latestEvents(),
                List.of());
    }
}
