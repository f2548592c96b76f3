package covey.station;

import static java.util.Objects.requireNonNull;

import covey.fleet.Fleet;
import covey.geometry.Vector;
import covey.message.Stamp;
import covey.message.Telemetry;
import covey.score.Judge;
import covey.score.Judgement;
import covey.score.RobotSnapshot;
import covey.trial.Entry;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Keeps the record of the latest run, and logs its start, each change of its verdict, and its end. */
final class RunLog {
    /** A truth that has been held up would put a robot where another has since come. */
    private static final double FRESH_SECONDS = 0.15;

    private final Fleet fleet;
    private final Roster roster;
    private final Planner planner;
    private final ScriptClock script;
    private final EventLog events;
    private final Supplier<Map<String, Double>> parameters;
    private @Nullable RunRecord run;
    private boolean ended = true;
    private @Nullable Judgement judgement;
    private String loggedSentence = "";

    RunLog(
            Fleet fleet,
            Roster roster,
            Planner planner,
            ScriptClock script,
            EventLog events,
            Supplier<Map<String, Double>> parameters) {
        this.fleet = fleet;
        this.roster = roster;
        this.planner = planner;
        this.script = script;
        this.events = events;
        this.parameters = parameters;
    }

    void begin(Stamp start, double nowSeconds) {
        RunRecord earlier = run;
        if (earlier != null && !ended) {
            earlier.stop(start, nowSeconds);
            earlier.close();
            settle(earlier, nowSeconds);
        }
        run = new RunRecord(fleet, start, earlier != null && script.isPausedByScript() ? earlier.silent() : List.of());
        ended = false;
        judgement = null;
        callRoll(run, nowSeconds);
        events.mark(new Entry.RunMark(nowSeconds, true, null, parameters.get()));
    }

    /** Is called at each tick, with the robots that are located. */
    void watch(List<RobotSnapshot> snapshots, @Nullable Vector leader, double nowSeconds) {
        if (run == null || run.stopSeconds() != null) {
            return;
        }
        Map<String, Vector> bodies = new LinkedHashMap<>();
        roster.present(nowSeconds).stream()
                .filter(robot -> robot.pairedTruth != null && nowSeconds - robot.heardSeconds < FRESH_SECONDS)
                .forEach(robot ->
                        bodies.put(robot.id, requireNonNull(robot.pairedTruth).position()));
        List<String> absent = roster.all().stream()
                .filter(robot -> !robot.isPresent(nowSeconds) && !script.hasSwitchedOff(robot.id))
                .map(robot -> robot.id)
                .toList();
        run.watch(
                new Judge.Moment(
                        nowSeconds,
                        snapshots,
                        roster.reports(nowSeconds),
                        leader,
                        planner.isTravelling(),
                        planner.withVacantPlaces(absent)),
                bodies,
                roster.findings(nowSeconds));
        callRoll(run, nowSeconds);
        Judgement next = requireNonNull(run.judgement(nowSeconds));
        if (judgement == null || judgement.verdict() != next.verdict()) {
            log(next);
        }
        judgement = next;
    }

    /** Is called at each step while no run is in force. The stamp is that of the orders which say so. */
    void stop(Stamp stamp, double nowSeconds) {
        if (run != null && !ended) {
            run.stop(stamp, nowSeconds);
            callRoll(run, nowSeconds);
            settle(run, nowSeconds);
        }
    }

    private void settle(RunRecord stopped, double nowSeconds) {
        judgement = stopped.judgement(nowSeconds);
        ended = stopped.isClosed();
        if (ended) {
            double stopSeconds = requireNonNull(stopped.stopSeconds());
            if (judgement != null && !judgement.sentence().equals(loggedSentence)) {
                log(judgement);
            }
            events.mark(new Entry.RunMark(stopSeconds, false, judgement == null ? null : judgement.sentence(), null));
        }
    }

    private void callRoll(RunRecord record, double nowSeconds) {
        record.callRoll(roster.all(), script::switchesOffAboutNow, nowSeconds)
                .forEach(robot -> events.event(Entry.Kind.ALARM, robot, "has gone silent"));
    }

    private void log(Judgement next) {
        events.event(Entry.Kind.VERDICT, null, next.sentence());
        loggedSentence = next.sentence();
    }

    /** Null until the first start. */
    @Nullable
    Judgement judgement() {
        return judgement;
    }

    /** False from a start until its record has closed. */
    boolean hasEnded() {
        return ended;
    }

    /** Whether a report belongs to the latest run. Before the first, all do. */
    boolean includes(Telemetry report) {
        return run == null || run.includes(report);
    }

    List<String> missing() {
        return run == null ? List.of() : run.missing();
    }

    /** An alarm ends when its robot is heard again, which changes no verdict of a run that has ended. */
    List<String> alarms(double nowSeconds) {
        return run == null
                ? List.of()
                : run.silent().stream()
                        .filter(robot -> !roster.recordOf(robot).isPresent(nowSeconds))
                        .map(robot -> robot + " has gone silent during the run. It may stand in the others' way.")
                        .toList();
    }
}
