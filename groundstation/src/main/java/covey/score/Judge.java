package covey.score;

import static java.util.Objects.requireNonNull;

import covey.fleet.Task;
import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.geometry.Scalars;
import covey.geometry.Vector;
import covey.input.Numbers;
import covey.message.Location;
import covey.message.RobotState;
import covey.message.Telemetry;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gives a run its verdict, from the robots' reports and from whatever truth there is. */
public final class Judge {
    /** For a task without goals, an error below this is done. */
    public static final double SETTLED_ERROR = 0.05;

    private static final double ARRIVED_METRES = 0.08;
    private static final double MISPLACED_METRES = 0.25;
    private static final double LONG_PAUSE_SECONDS = 10;
    static final int MOST_NAMED = 4;

    /** A robot whose stated 95% region reaches further than this has arrived only as far as it knows. */
    private static final double UNSURE_METRES = 0.2;

    private static final double STDS_95 = 2.45;

    /**
     * The fleet at one moment.
     *
     * @param reports the latest of each robot that is present
     * @param travelling whether the goals have further to go
     * @param silent robots that are not heard, though they took part or have a place
     */
    public record Moment(
            double seconds,
            List<RobotSnapshot> fleet,
            List<Telemetry> reports,
            @Nullable Vector leader,
            boolean travelling,
            List<String> silent) {
        public Moment(
                double seconds,
                List<RobotSnapshot> fleet,
                List<Telemetry> reports,
                @Nullable Vector leader,
                boolean travelling) {
            this(seconds, fleet, reports, leader, travelling, List.of());
        }

        /** The same without these robots' estimates and reports. */
        private Moment without(Collection<String> robots) {
            return robots.isEmpty()
                    ? this
                    : new Moment(
                            seconds,
                            fleet.stream()
                                    .filter(robot -> !robots.contains(robot.robot()))
                                    .toList(),
                            reports.stream()
                                    .filter(report -> !robots.contains(report.robot()))
                                    .toList(),
                            leader,
                            travelling,
                            silent);
        }
    }

    private final Task task;
    private final Scoring scoring;
    private final boolean hasFrame;
    private final Clearances clearances;
    private final Map<String, Double> pausedSeconds = new HashMap<>();
    private final Divergence divergence = new Divergence();
    private @Nullable Judgement diverged;
    private RunVerdict verdict = RunVerdict.UNFINISHED;
    private double sinceSeconds;

    /** A fleet that has no frame but its own is judged after the best shift and turn. */
    public Judge(Scoring scoring, boolean hasFrame, Clearances clearances) {
        this.scoring = scoring;
        task = scoring.task();
        this.hasFrame = hasFrame;
        this.clearances = clearances;
    }

    /** Is called as time goes by, so that it can say since when. */
    public Judgement judge(Moment moment) {
        // A simulator knows of silent robots too. They are left out, as a station must leave them out.
        Moment heard = moment.without(moment.silent);
        Moment now = heard.without(scoring.unscored());
        for (Telemetry report : now.reports) {
            if (report.state() == RobotState.PAUSED) {
                pausedSeconds.putIfAbsent(report.robot(), now.seconds);
            } else {
                pausedSeconds.remove(report.robot());
            }
        }
        Judgement breach = clearances.breach();
        if (breach != null) {
            return new Judgement(breach.verdict(), count(now) + "; " + breach.detail());
        }
        Judgement found = Stream.<Supplier<@Nullable Judgement>>of(
                        () -> hasDiverged(now) ? diverged : null,
                        () -> naming(
                                RunVerdict.FAULTED,
                                heard,
                                report -> report.state() == RobotState.FAULT
                                        ? "stopped because " + report.reason()
                                        : null),
                        () -> naming(
                                RunVerdict.UNLOCATED,
                                now,
                                report -> report.location() == Location.UNLOCATED ? report.locationNote() : null),
                        () -> naming(RunVerdict.BLOCKED, now, report -> hindrance(report, now)))
                .flatMap(check -> Stream.ofNullable(check.get()))
                .findFirst()
                .orElseGet(() -> completion(now));
        sinceSeconds = found.verdict() == verdict ? sinceSeconds : now.seconds;
        verdict = found.verdict();
        String detail = count(now) + (found.detail().isEmpty() ? "" : "; " + found.detail());
        return new Judgement(
                verdict,
                verdict == RunVerdict.UNFINISHED
                        ? detail
                        : String.format(Locale.ROOT, "since %.1f s, %s", sinceSeconds, detail));
    }

    /** How many of the robots have done their part, and which are silent. */
    private String count(Moment now) {
        int heard = Math.max(now.fleet.size(), now.reports.size());
        List<RobotSnapshot> placed =
                now.fleet.stream().filter(robot -> robot.goal() != null).toList();
        String silent = now.silent.isEmpty()
                ? ""
                : "; " + few(now.silent, ", ") + (now.silent.size() == 1 ? " is silent" : " are silent");
        if (task != Task.FORMATION || placed.isEmpty()) {
            return heard + " of " + (heard + now.silent.size()) + " robots are present" + silent;
        }
        long arrived = checkable(placed)
                .filter(robot -> !isAway(robot) && misplacement(robot) == null)
                .count();
        return arrived + " of " + (heard - now.fleet.size() + placed.size() + now.silent.size())
                + " robots are at their places" + silent;
    }

    private Stream<RobotSnapshot> checkable(List<RobotSnapshot> placed) {
        return Stream.concat(inFleetFrame(placed).stream(), placed.stream().filter(robot -> robot.truth() == null));
    }

    /** Once true, it stays so. */
    public boolean hasDiverged(Moment now) {
        if (diverged == null) {
            Set<String> guessing = now.reports.stream()
                    .filter(report -> !report.knowsItsPlace())
                    .map(Telemetry::robot)
                    .collect(Collectors.toSet());
            diverged = divergence.judge(
                    scoring.scored(now.fleet).stream()
                            .filter(robot -> !guessing.contains(robot.robot()))
                            .toList(),
                    now.leader);
        }
        return diverged != null;
    }

    /** A robot counts no lack of progress while it may not move, so a long pause short of its place is noticed here. */
    private @Nullable String hindrance(Telemetry report, Moment now) {
        if (report.blockedBy() != null) {
            return "is blocked by " + report.blockedBy();
        }
        boolean stranded = task == Task.FORMATION
                && now.seconds - pausedSeconds.getOrDefault(report.robot(), now.seconds) >= LONG_PAUSE_SECONDS
                && now.fleet.stream().anyMatch(robot -> robot.robot().equals(report.robot()) && isAway(robot));
        return stranded ? "is paused because " + report.reason() : null;
    }

    private static boolean isAway(RobotSnapshot robot) {
        Vector goal = robot.goal();
        return goal != null && !(robot.estimate().position().distanceTo(goal) < ARRIVED_METRES);
    }

    private static @Nullable Judgement naming(
            RunVerdict verdict, Moment now, Function<Telemetry, @Nullable String> trouble) {
        List<String> named = new ArrayList<>();
        for (Telemetry report : now.reports) {
            String text = trouble.apply(report);
            if (text != null) {
                named.add(report.robot() + " " + text);
            }
        }
        return named.isEmpty() ? null : new Judgement(verdict, few(named, "; "));
    }

    private static String few(List<String> names, String separator) {
        return String.join(separator, names.subList(0, Math.min(MOST_NAMED, names.size())))
                + (names.size() > MOST_NAMED ? " and " + (names.size() - MOST_NAMED) + " more" : "");
    }

    private Judgement completion(Moment now) {
        Judgement rest = task == Task.FORMATION ? arrival(now) : convergence(now);
        return now.silent.isEmpty() || rest.verdict().isFailure() ? rest : new Judgement(RunVerdict.INCOMPLETE, "");
    }

    private Judgement convergence(Moment now) {
        Score score = scoring.score(now.fleet, now.leader, List.of());
        Double error = score.errorOf(task);
        String drift = scoring.hasRule() && score.meanDrift() != null && !(score.meanDrift() < SETTLED_ERROR)
                ? "; the rule has lost the average: the states' mean is " + Numbers.brief(score.meanDrift())
                        + " from where it began"
                : "";
        return error != null && error < SETTLED_ERROR
                ? new Judgement(RunVerdict.REACHED, "the error is below " + SETTLED_ERROR + drift)
                : new Judgement(
                        RunVerdict.UNFINISHED,
                        error == null
                                ? "there is no ground truth to measure the error against"
                                : "the error is still " + Numbers.brief(error) + drift);
    }

    private Judgement arrival(Moment now) {
        List<String> locating = now.reports.stream()
                .filter(report -> !report.knowsItsPlace())
                .map(Telemetry::robot)
                .toList();
        List<RobotSnapshot> placed =
                now.fleet.stream().filter(robot -> robot.goal() != null).toList();
        List<String> away =
                placed.stream().filter(Judge::isAway).map(RobotSnapshot::robot).toList();
        String unfinished = !locating.isEmpty()
                ? "not yet located: " + few(locating, ", ")
                : placed.isEmpty()
                        ? "there is no goal"
                        : now.travelling
                                ? "the formation is on its way"
                                : away.isEmpty() ? null : "still on the way: " + few(away, ", ");
        if (unfinished != null) {
            return new Judgement(RunVerdict.UNFINISHED, unfinished);
        }
        List<RobotSnapshot> known = inFleetFrame(placed);
        List<String> astray = checkable(placed)
                .flatMap(robot -> Stream.ofNullable(misplacement(robot)))
                .toList();
        if (!astray.isEmpty()) {
            return new Judgement(RunVerdict.MISPLACED, few(astray, "; "));
        }
        List<String> unsure = placed.stream()
                .filter(robot -> reachMetres(robot) > UNSURE_METRES
                        || known.stream()
                                .anyMatch(same ->
                                        same.robot().equals(robot.robot()) && missMetres(same) > MISPLACED_METRES))
                .map(robot ->
                        robot.robot() + " may be " + Numbers.brief(Scalars.rounded(reachMetres(robot), 2)) + " m out")
                .toList();
        return new Judgement(
                RunVerdict.REACHED,
                Stream.of(
                                known.isEmpty()
                                        ? "this is based on their own estimates, because there is no ground truth"
                                        : "",
                                unsure.isEmpty() ? "" : "some positions are uncertain: " + few(unsure, ", "))
                        .filter(words -> !words.isEmpty())
                        .collect(Collectors.joining("; ")));
    }

    /** Of a robot that believes it has arrived. Truth decides where there is some, and an error that the robot has allowed for is no fault. */
    private static @Nullable String misplacement(RobotSnapshot robot) {
        double navigatedMetres = robot.estimate().navigated().position().distanceTo(requireNonNull(robot.goal()));
        if (robot.truth() == null) {
            return navigatedMetres <= MISPLACED_METRES
                    ? null
                    : robot.robot() + " has arrived by its gossip estimate, but navigation puts it "
                            + Numbers.brief(navigatedMetres) + " m from its place";
        }
        return missMetres(robot) > MISPLACED_METRES && (navigatedMetres > MISPLACED_METRES || !robot.isInside999())
                ? robot.robot() + " believes that it has arrived, and is " + Numbers.brief(missMetres(robot))
                        + " m from its place"
                : null;
    }

    /** Of its stated 95% region. */
    private static double reachMetres(RobotSnapshot robot) {
        Matrix covariance = robot.estimate().covariance();
        return covariance == null ? 0 : STDS_95 * Math.sqrt(covariance.largestVariance());
    }

    private static double missMetres(RobotSnapshot robot) {
        return requireNonNull(robot.truth()).position().distanceTo(requireNonNull(robot.goal()));
    }

    /** Those whose truth is known. Where the fleet made its own frame, the truth is moved into that. */
    public List<RobotSnapshot> inFleetFrame(List<RobotSnapshot> fleet) {
        List<RobotSnapshot> known =
                fleet.stream().filter(robot -> robot.truth() != null).toList();
        if (hasFrame || known.isEmpty()) {
            return known;
        }
        Pose frame = Errors.alignment(
                known.stream()
                        .map(robot -> requireNonNull(robot.truth()).position())
                        .toList(),
                known.stream()
                        .map(robot -> robot.estimate().navigated().position())
                        .toList());
        return known.stream()
                .map(robot -> new RobotSnapshot(
                        robot.robot(), robot.estimate(), frame.then(requireNonNull(robot.truth())), robot.goal()))
                .toList();
    }
}
