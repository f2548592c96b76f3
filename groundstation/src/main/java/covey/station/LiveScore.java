package covey.station;

import static java.util.Objects.requireNonNull;

import covey.fleet.EstimatorKind;
import covey.fleet.Fleet;
import covey.geometry.Vector;
import covey.message.Telemetry;
import covey.score.RobotSnapshot;
import covey.score.Score;
import covey.score.Scoring;
import covey.trial.Entry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Scores the fleet by its latest reports, and logs each report and score. */
final class LiveScore {

    private static final int MOST_KEPT = 1200;

    private final Fleet fleet;
    private final Scoring scoring;
    private final Roster roster;
    private final Planner planner;
    private final EventLog events;
    private final RunLog runs;

    private Score score = Score.NONE;
    private final List<Entry.Scored> history = new ArrayList<>();

    /** By boot, so that the count does not fall when a robot dies. */
    private final Map<String, Long> lawMessages = new HashMap<>();

    private double keptSeconds = 0.25;
    private @Nullable Vector formationOffset;

    LiveScore(Fleet fleet, Roster roster, Planner planner, EventLog events, RunLog runs) {
        this.runs = runs;
        this.fleet = fleet;
        scoring = Scoring.of(fleet);
        this.roster = roster;
        this.planner = planner;
        this.events = events;
    }

    void logSample(Telemetry report) {

        RobotRecord robot = roster.recordOf(report.robot());
        // Until a robot has heard the start, its count is that of the run before.
        if (report.lawMessages() != null && runs.includes(report)) {
            lawMessages.put(report.robot() + " " + report.boot(), report.lawMessages());
        }
        // A report that the radio held up belongs to the moment when it was made.
        events.sample(
                fleet.rules().hasWheels() ? robot.clock.stationSeconds(report.timeSeconds()) : robot.heardSeconds,
                snapshot(robot),
                formationOffset,
                report);
    }

    void update(double nowSeconds, @Nullable Vector leader) {
        runs.watch(rescore(nowSeconds, leader), leader, nowSeconds);
    }

    /** Gives the robots that are located. */
    private List<RobotSnapshot> rescore(double nowSeconds, @Nullable Vector leader) {
        List<RobotSnapshot> snapshots = roster.present(nowSeconds).stream()
                .filter(robot -> requireNonNull(robot.telemetry).knowsItsPlace())
                .map(this::snapshot)
                .toList();
        score = scoring.score(snapshots, leader, roster.links())
                .withLawMessages(
                        fleet.rules().estimator() == EstimatorKind.GOSSIP
                                ? lawMessages.values().stream()
                                        .mapToLong(Long::longValue)
                                        .sum()
                                : null);
        formationOffset = Score.formationOffset(scoring.scored(snapshots));
        if (!snapshots.isEmpty()) {
            events.score(score);
            keep(new Entry.Scored(nowSeconds, score));
        }
        return snapshots;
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

    private RobotSnapshot snapshot(RobotRecord robot) {
        return new RobotSnapshot(
                robot.id, requireNonNull(robot.telemetry).estimate(), robot.pairedTruth, planner.placeOf(robot.id));
    }

    Score latest() {
        return score;
    }

    /** A curve of the run begins with this score. */
    void beginRun(double nowSeconds, @Nullable Vector leader) {
        lawMessages.clear();
        rescore(nowSeconds, leader);
    }
}
