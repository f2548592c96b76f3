package covey.station;

import covey.fleet.Fleet;
import covey.fleet.RobotSpec;
import covey.geometry.Vector;
import covey.message.Stamp;
import covey.message.Telemetry;
import covey.score.Clearances;
import covey.score.Findings;
import covey.score.Judge;
import covey.score.Judgement;
import covey.score.Scoring;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One run, from its start to its stop: who took part, who went silent, and the fleet as it last was. The verdict follows from this
 * record alone. A robot may have died just before the stop, so the record closes once each has answered the stop or gone silent.
 */
final class RunRecord {
    /** Robots usually answer at once. One that takes longer is shown as silent until it has. */
    private static final double ANSWER_SECONDS = 0.3;

    private record Stop(Stamp stamp, double seconds) {}

    private final Clearances clearances;
    private final Judge judge;
    private final Stamp start;

    /** The boot of each robot that takes part, and has not yet answered the stop. */
    private final Map<String, String> takingPart = new LinkedHashMap<>();

    private final Set<String> silent = new LinkedHashSet<>();
    private Judge.@Nullable Moment last;
    private Findings findings = Findings.NONE;
    private @Nullable Stop stop;

    /** Those that were silent in the run before a scripted pause are still missing. */
    RunRecord(Fleet fleet, Stamp start, Collection<String> stillSilent) {
        this.start = start;
        clearances = new Clearances(
                fleet.rules(),
                fleet.robots().stream()
                        .collect(Collectors.toMap(
                                RobotSpec::id,
                                robot -> fleet.rulesOf(robot).chassis().diameterMetres() / 2)),
                fleet.rules().landmarks());
        judge = new Judge(Scoring.of(fleet), fleet.hasFrame(), clearances);
        silent.addAll(stillSilent);
    }

    /** Notes who is there. It gives the robots that have just gone silent. Those that are excused leave by the fleet file's script. */
    List<String> callRoll(Collection<RobotRecord> robots, Predicate<String> excused, double nowSeconds) {
        List<String> lost = new ArrayList<>();
        for (RobotRecord robot : robots) {
            Telemetry report = robot.isPresent(nowSeconds) ? robot.telemetry : null;
            if (report != null && stop == null) {
                takingPart.put(robot.id, report.boot());
                silent.remove(robot.id);
            } else if (takingPart.containsKey(robot.id) && hasAnswered(robot)) {
                takingPart.remove(robot.id);
            } else if ((report == null || !report.boot().equals(takingPart.get(robot.id)))
                    && takingPart.remove(robot.id) != null
                    && !excused.test(robot.id)) {
                silent.add(robot.id);
                lost.add(robot.id);
            }
        }
        return lost;
    }

    private boolean hasAnswered(RobotRecord robot) {
        Telemetry report = robot.telemetry;
        return stop != null
                && report != null
                && report.boot().equals(takingPart.get(robot.id))
                && !stop.stamp.isAfter(report.ordersStamp());
    }

    /** Takes the fleet as it is now. The moment's silent robots are those that are absent from a place that waits for them. */
    void watch(Judge.Moment now, Map<String, Vector> trueBodies, Findings found) {
        clearances.watch(now.seconds(), trueBodies);
        last = now;
        findings = found;
    }

    void stop(Stamp stamp, double nowSeconds) {
        stop = stop == null ? new Stop(stamp, nowSeconds) : stop;
    }

    /** Whoever has yet to answer the stop is taken to be silent. */
    void close() {
        silent.addAll(takingPart.keySet());
        takingPart.clear();
    }

    /** Null before the fleet has been seen. */
    @Nullable
    Judgement judgement(double nowSeconds) {
        if (last == null) {
            return null;
        }
        Set<String> missing = new LinkedHashSet<>(missing());
        if (stop != null && nowSeconds > stop.seconds + ANSWER_SECONDS) {
            missing.addAll(takingPart.keySet());
        }
        return findings.qualify(judge.judge(new Judge.Moment(
                last.seconds(), last.fleet(), last.reports(), last.leader(), last.travelling(), List.copyOf(missing))));
    }

    /** Those that went silent during the run. */
    List<String> silent() {
        return List.copyOf(silent);
    }

    /** The same with those whose places have been vacant from the start. */
    List<String> missing() {
        return Stream.concat(silent.stream(), last == null ? Stream.empty() : last.silent().stream())
                .distinct()
                .toList();
    }

    /** Whether this report was made after its robot had heard the start. */
    boolean includes(Telemetry report) {
        return !start.isAfter(report.ordersStamp());
    }

    /** Null while it runs. */
    @Nullable
    Double stopSeconds() {
        return stop == null ? null : stop.seconds;
    }

    boolean isClosed() {
        return stop != null && takingPart.isEmpty();
    }
}
