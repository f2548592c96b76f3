package covey.station;

import static java.util.Objects.requireNonNull;

import covey.fleet.EstimatorKind;
import covey.fleet.Fleet;
import covey.fleet.RobotSpec;
import covey.geometry.Vector;
import covey.message.Stamp;
import covey.message.Telemetry;
import covey.score.Clearances;
import covey.score.Judge;
import covey.score.Judgement;
import covey.score.RobotSnapshot;
import covey.score.Score;
import covey.trial.Entry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Scores the fleet by its latest reports, judges the run, and logs each report, score and change of verdict. */
final class LiveScore {
    private static final double FRESH_SECONDS = 0.15;

    private static final int MOST_KEPT = 1200;

    private record Run(Clearances clearances, Judge judge) {}

    private final Fleet fleet;
    private final Roster roster;
    private final Planner planner;
    private final EventLog events;
    private @Nullable Run run;
    private @Nullable Stamp startStamp;
    private @Nullable Judgement judgement;
    private String loggedSentence = "";
    private Score score = Score.NONE;
    private final List<Entry.Scored> history = new ArrayList<>();

    /** By boot, so that the count does not fall when a robot dies. */
    private final Map<String, Long> lawMessages = new HashMap<>();

    private double keptSeconds = 0.25;
    private @Nullable Vector formationOffset;

    LiveScore(Fleet fleet, Roster roster, Planner planner, EventLog events) {
        this.fleet = fleet;
        this.roster = roster;
        this.planner = planner;
        this.events = events;
    }

    void logSample(Telemetry report) {

        RobotRecord robot = roster.recordOf(report.robot());
        // Until a robot has heard the start, its count is that of the run before.
        if (report.lawMessages() != null && (startStamp == null || !startStamp.isAfter(report.ordersStamp()))) {
            lawMessages.put(report.robot() + " " + report.boot(), report.lawMessages());
        }
        // A report that the radio held up belongs to the moment when it was made.
        events.sample(
                fleet.rules().hasWheels() ? robot.clock.stationSeconds(report.timeSeconds()) : robot.heardSeconds,
                snapshot(robot),
                formationOffset,
                report);
    }

    void update(double nowSeconds, @Nullable Vector leader, List<String> silent) {
        List<RobotSnapshot> snapshots = roster.present(nowSeconds).stream()
                .filter(robot -> requireNonNull(robot.telemetry).knowsItsPlace())
                .map(this::snapshot)
                .toList();
        score = Score.of(fleet.rules().task(), snapshots, leader, roster.links())
                .withLawMessages(
                        fleet.rules().estimator() == EstimatorKind.GOSSIP
                                ? lawMessages.values().stream()
                                        .mapToLong(Long::longValue)
                                        .sum()
                                : null);
        formationOffset = Score.formationOffset(snapshots);
        if (!snapshots.isEmpty()) {
            events.score(score);
            keep(new Entry.Scored(nowSeconds, score));
        }
        if (run != null) {
            judge(run, nowSeconds, snapshots, leader, silent);
        }
    }

    /** When the history is full, every second score goes. */
    private void keep(Entry.Scored scored) {
        if (history.isEmpty()
                || scored.seconds() >= history.get(history.size() - 1).seconds() + keptSeconds) {
            history.add(scored);
        }
        if (history.size() > MOST_KEPT) {
            List<Entry.Scored> half = IntStream.rangeClosed(0, MOST_KEPT / 2)
                    .mapToObj(index -> history.get(2 * index))
                    .toList();
            history.clear();
            history.addAll(half);
            keptSeconds *= 2;
        }
    }

    List<Entry.Scored> history() {
        return List.copyOf(history);
    }

    /** A new run is judged afresh, on the clock of the events and the plots. */
    void begin(Stamp start, double nowSeconds) {
        end(nowSeconds);
        startStamp = start;
        lawMessages.clear();
        judgement = null;
        events.mark(new Entry.RunMark(nowSeconds, true, null));
        Clearances clearances = new Clearances(
                fleet.rules(),
                fleet.robots().stream()
                        .collect(Collectors.toMap(
                                RobotSpec::id,
                                robot -> fleet.rulesOf(robot).chassis().diameterMetres() / 2)),
                fleet.rules().landmarks());
        run = new Run(clearances, new Judge(fleet.rules().task(), fleet.hasFrame(), clearances));
    }

    /** Fixes the verdict as it stands, with its latest sentence. */
    void end(double nowSeconds) {
        if (run != null) {
            run = null;
            String sentence = judgement == null ? null : judgement.sentence();
            if (sentence != null && !sentence.equals(loggedSentence)) {
                events.event(Entry.Kind.VERDICT, null, sentence);
            }
            events.mark(new Entry.RunMark(nowSeconds, false, sentence));
        }
    }

    private void judge(
            Run current,
            double nowSeconds,
            List<RobotSnapshot> snapshots,
            @Nullable Vector leader,
            List<String> silent) {
        List<RobotRecord> present = roster.present(nowSeconds);
        // A truth that has been held up would put a robot where another has since come.
        Map<String, Vector> bodies = new LinkedHashMap<>();
        present.stream()
                .filter(robot -> robot.pairedTruth != null && nowSeconds - robot.heardSeconds < FRESH_SECONDS)
                .forEach(robot ->
                        bodies.put(robot.id, requireNonNull(robot.pairedTruth).position()));
        current.clearances.watch(nowSeconds, bodies);
        Judgement next = roster.findings(nowSeconds)
                .qualify(current.judge.judge(new Judge.Moment(
                        nowSeconds, snapshots, roster.reports(nowSeconds), leader, planner.isTravelling(), silent)));
        if (judgement == null || judgement.verdict() != next.verdict()) {
            events.event(Entry.Kind.VERDICT, null, next.sentence());
            loggedSentence = next.sentence();
        }
        judgement = next;
    }

    /** Null until the first start. */
    @Nullable
    Judgement judgement() {
        return judgement;
    }

    private RobotSnapshot snapshot(RobotRecord robot) {
        return new RobotSnapshot(
                robot.id, requireNonNull(robot.telemetry).estimate(), robot.pairedTruth, planner.placeOf(robot.id));
    }

    Score latest() {
        return score;
    }
}
