package covey.simulation;

import static java.util.Objects.requireNonNull;

import covey.fleet.Fleet;
import covey.fleet.Rules;
import covey.geometry.Vector;
import covey.message.RobotState;
import covey.message.Telemetry;
import covey.score.Clearances;
import covey.score.Errors;
import covey.score.Findings;
import covey.score.Judge;
import covey.score.Judgement;
import covey.score.RobotSnapshot;
import covey.score.Score;
import covey.score.Scoring;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The scorer of a simulated run: it watches the ground truth, and says how the run went. */
public final class SimulationScorer {
    public static final double SETTLED_ERROR = Judge.SETTLED_ERROR;

    private final Rules rules;
    private final Scoring scoring;
    private final Clearances clearances;
    private final Judge judge;
    private final Set<String> marked;
    private @Nullable Double settledSeconds;
    private @Nullable Double locatedSeconds;
    private long stated;
    private long inside;

    /** For the paper's model, whose robots have no hull. */
    public SimulationScorer(Fleet fleet) {
        this(
                fleet,
                !fleet.rules().landmarks().isEmpty(),
                new Clearances(fleet.rules(), Map.of(), fleet.rules().landmarks()),
                Set.of());
    }

    SimulationScorer(Fleet fleet, boolean hasFrame, Clearances clearances, Set<String> marked) {
        this.marked = marked;
        rules = fleet.rules();
        scoring = Scoring.of(fleet);
        this.clearances = clearances;
        judge = new Judge(scoring, hasFrame, clearances);
    }

    /** Takes the true positions of all bodies, switched on or not. */
    public void watchBodies(List<Vector> positions) {
        Map<String, Vector> bodies = new LinkedHashMap<>();
        positions.forEach(position -> bodies.put("robot " + (bodies.size() + 1), position));
        clearances.watch(0, bodies);
    }

    public boolean hasDiverged(double nowSeconds, List<RobotSnapshot> fleet, @Nullable Vector leader) {
        return judge.hasDiverged(new Judge.Moment(nowSeconds, fleet, List.of(), leader, false));
    }

    /** For an engine whose robots make no reports. */
    public Score watch(double nowSeconds, List<RobotSnapshot> fleet, @Nullable Vector leader) {
        judge.judge(new Judge.Moment(nowSeconds, fleet, List.of(), leader, false));
        return watchTask(nowSeconds, fleet, leader);
    }

    private Score watchTask(double nowSeconds, List<RobotSnapshot> fleet, @Nullable Vector leader) {
        Score score = scoring.score(fleet, leader, List.of());
        Double error = score.errorOf(rules.task());
        if (error == null || !(error < SETTLED_ERROR)) {
            settledSeconds = null;
        } else if (settledSeconds == null) {
            settledSeconds = nowSeconds;
        }
        return score;
    }

    /** A robot that is not located states nothing, and so is left out of {@code inside_95}. */
    void watch(Judge.Moment now) {
        List<RobotSnapshot> located = located(now);
        if (locatedSeconds == null && located.size() == now.fleet().size()) {
            locatedSeconds = now.seconds();
        }
        for (RobotSnapshot robot : judge.inFleetFrame(scoring.scored(located))) {
            stated += robot.estimate().covariance() == null ? 0 : 1;
            inside += robot.isInside95() ? 1 : 0;
        }
        watchTask(now.seconds(), scored(now.fleet()), now.leader());
        judge.judge(now);
    }

    private static List<RobotSnapshot> located(Judge.Moment now) {
        Set<String> locating = now.reports().stream()
                .filter(report -> !report.knowsItsPlace())
                .map(Telemetry::robot)
                .collect(Collectors.toSet());
        return locating.isEmpty()
                ? now.fleet()
                : now.fleet().stream()
                        .filter(each -> !locating.contains(each.robot()))
                        .toList();
    }

    /** Until some robot is located, only a mark is an estimate, and not a mere guess. */
    private List<RobotSnapshot> withEstimates(Judge.Moment now) {
        List<RobotSnapshot> located = located(now);
        return located.isEmpty()
                ? now.fleet().stream()
                        .filter(robot -> marked.contains(robot.robot()))
                        .toList()
                : located;
    }

    /** Points keep the paper's figures, which are in the world's frame. */
    private List<RobotSnapshot> scored(List<RobotSnapshot> fleet) {
        return rules.hasWheels() ? judge.inFleetFrame(scoring.scored(fleet)) : scoring.scored(fleet);
    }

    /** With the robots that have stopped for a fault, and its cause. */
    public Outcome outcome(
            long exchanges,
            double seconds,
            List<RobotSnapshot> fleet,
            @Nullable Vector leader,
            Map<String, String> faults) {
        List<Telemetry> reports = fleet.stream()
                .filter(robot -> faults.containsKey(robot.robot()))
                .map(robot -> new Telemetry(
                        robot.robot(),
                        "",
                        seconds,
                        robot.estimate(),
                        RobotState.FAULT,
                        faults.get(robot.robot()),
                        null,
                        null,
                        null,
                        0,
                        null,
                        null))
                .toList();
        return outcome(exchanges, new Judge.Moment(seconds, fleet, reports, leader, false), null, Findings.NONE, null);
    }

    Outcome outcome(
            long exchanges,
            Judge.Moment end,
            @Nullable Double messagesPerRobotPerSecond,
            Findings findings,
            @Nullable Double longestPushSeconds) {
        Score score = watchTask(end.seconds(), scored(end.fleet()), end.leader());
        Judgement judgement = findings.qualify(judge.judge(end));
        List<RobotSnapshot> placed = scored(end.fleet()).stream()
                .filter(robot -> robot.goal() != null && robot.truth() != null)
                .toList();
        return new Outcome(
                exchanges,
                end.seconds(),
                end.fleet().stream()
                        .map(each -> new Outcome.RobotOutcome(
                                each.robot(),
                                each.estimate().position(),
                                each.truth() == null ? null : each.truth().position(),
                                each.goal(),
                                each.estimate().navigation()))
                        .toList(),
                scoring.score(scored(withEstimates(end)), end.leader(), List.of())
                        .localizationRmseM(),
                score.formationRmseM(),
                score.disagreement(),
                clearances.separationMetres(),
                clearances.wallMetres(),
                settledSeconds,
                judgement.verdict(),
                judgement.detail(),
                placed.isEmpty()
                        ? null
                        : Errors.rmse(
                                placed.stream()
                                        .map(robot ->
                                                requireNonNull(robot.truth()).position())
                                        .toList(),
                                placed.stream()
                                        .map(robot -> requireNonNull(robot.goal()))
                                        .toList()),
                clearances.obstacleMetres(),
                stated == 0 ? null : (double) inside / stated,
                locatedSeconds,
                messagesPerRobotPerSecond,
                rules.hasPlaces() ? findings.suspects() : null,
                findings.frameChecked(),
                longestPushSeconds,
                null,
                null,
                score.lawErrorM(),
                null,
                null,
                score.meanDrift());
    }
}
