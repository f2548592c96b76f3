package covey.analysis;

import static covey.input.Numbers.brief;

import covey.fleet.EstimatorKind;
import covey.fleet.Fleet;
import covey.fleet.Rules;
import covey.fleet.ScriptStep;
import covey.fleet.Task;
import covey.geometry.Vector;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Judges a fleet at the desk. */
public final class Check {
    public static final double DEFAULT_EPSILON = 0.01;

    private static final double SLOW_SECONDS = 120;

    private final Fleet fleet;
    private final List<Fleet> earlierLinks;
    private final Rules rules;
    private final Map<String, Vector> goals;
    private final List<String> objections;
    private final Graph graph;
    private final Structure structure;
    /** Fusion has no gains to get wrong. */
    private final @Nullable Stability stability;

    /** The goals are those of the file's formation, and the objections are what the station would say to it. */
    public Check(Fleet given, Map<String, Vector> goals, List<String> objections) {
        // Where a script changes the links, its last decide how the fleet ends.
        List<ScriptStep.Relink> relinks = given.script().stream()
                .flatMap(step -> step.action() instanceof ScriptStep.Relink relink ? Stream.of(relink) : Stream.empty())
                .toList();
        fleet = relinks.isEmpty()
                ? given
                : given.withLinks(relinks.get(relinks.size() - 1).links());
        earlierLinks = relinks.isEmpty()
                ? List.of()
                : Stream.concat(
                                Stream.of(given),
                                relinks.stream().limit(relinks.size() - 1L).map(step -> given.withLinks(step.links())))
                        .toList();
        this.goals = goals;
        this.objections = objections;
        rules = fleet.rules();
        // What a robot on wheels can see depends on where it is, and it is where it ends up that matters.
        graph = rules.hasWheels() && goals.size() == fleet.robots().size() ? Graph.at(fleet, goals) : Graph.of(fleet);
        structure = new Structure(graph);
        stability = rules.estimator() == EstimatorKind.GOSSIP
                        && wrongEstimator(rules).isEmpty()
                ? new Stability(graph, structure.fixesTheAnswer())
                : null;
    }

    /** Why the fleet would run away, if it would. One that merely stops short of its goal is safe to watch. */
    public Optional<String> divergence() {
        if (stability != null && fleet.rule() == null && stability.diverges()) {
            return Optional.of(stability.objection().message());
        }
        return Stream.concat(earlierDivergence().stream(), sigmaFindings().stream())
                .filter(finding -> finding.severity() == Finding.Severity.ERROR)
                .map(Finding::message)
                .findFirst();
    }

    private Optional<Finding> earlierDivergence() {
        return stability == null || fleet.rule() != null
                ? Optional.empty()
                : earlierLinks.stream()
                        .map(Graph::of)
                        .map(earlier -> new Stability(earlier, new Structure(earlier).fixesTheAnswer()))
                        .filter(Stability::diverges)
                        .findFirst()
                        .map(found -> Finding.error("Before the script's last change of links, the fleet diverges. "
                                + found.objection().message()));
    }

    /** The λ of a bound that may be drawn beside a run: only for the paper's law, on links that do not change. */
    public @Nullable Double boundRate() {
        return fleet.rule() == null
                        && earlierLinks.isEmpty()
                        && fleet.unscored().isEmpty()
                ? rate()
                : null;
    }

    public boolean isFormationRefused() {
        return !objections.isEmpty();
    }

    /** What the links leave open, if anything. */
    public Optional<String> shortfall() {
        return structure.fixesTheAnswer() || rules.matchesScans()
                ? RangeOnlyFindings.missingMarks(fleet)
                : Optional.of(structure.defect());
    }

    /** Why a fleet's estimator could not use its sensors, if it could not. */
    public static Optional<String> wrongEstimator(Rules rules) {
        return RangeOnlyFindings.wrongEstimator(rules);
    }

    /** λ, where it bounds the error. */
    public @Nullable Double rate() {
        return stability != null && stability.contracts() && graph.hasEqualSteps()
                ? Math.max(0, stability.rate())
                : null;
    }

    public Verdict verdict(double epsilon) {
        List<Finding> findings = new ArrayList<>(structure.findings());
        if (rules.matchesScans()) { // Each robot goes by the walls, whoever it can see.
            findings.replaceAll(finding -> finding.severity() == Finding.Severity.ERROR
                    ? Finding.warning(
                            "If the robots used only their sightings, and not the walls: " + finding.message())
                    : finding);
        }
        findings.addAll(
                stability == null
                        ? List.of(
                                Finding.info(
                                        "The fusion estimator weighs each sighting by its uncertainty, so alpha and the paper's rate do not apply."))
                        : stability.findings(rules.leader() != null));
        if (fleet.rule() != null) {
            findings.replaceAll(finding -> stability != null
                            && stability.diverges()
                            && finding.severity() == Finding.Severity.ERROR
                            && finding.message().equals(stability.objection().message())
                    ? Finding.warning(finding.message())
                    : finding);
            findings.add(Finding.warning("These proofs and rates cover only the paper's law, and not "
                    + fleet.rule().source() + ". Try that with 'covey sim' and 'covey sweep'."));
        }
        if (!earlierLinks.isEmpty()) {
            findings.add(Finding.info(
                    "The script changes the links. These findings are for its last links, which then hold for good."));
            earlierDivergence().ifPresent(findings::add);
        }
        findings.addAll(sigmaFindings());
        findings.addAll(anchorFindings());
        findings.addAll(RangeOnlyFindings.of(fleet));
        findings.addAll(FleetWarnings.of(fleet, graph, goals));
        objections.forEach(objection -> findings.add(Finding.error("The formation would be refused. " + objection)));
        boolean converges = findings.stream().noneMatch(finding -> finding.severity() == Finding.Severity.ERROR);
        Double rate = rate();
        Long slots = rate == null ? null : Math.max(1, (long) Math.ceil(3 * Math.log(epsilon) / Math.log(rate)));
        if (slots != null && slots / fleet.slotsPerSecond() > SLOW_SECONDS && graph.bearings()) {
            findings.add(Finding.info("It is slow. " + LinkAdvice.beacons(graph, 1)
                    + " Longer links, 'covey tune' and 'estimator: fusion' speed it up too."));
        }
        findings.sort(Comparator.comparing(Finding::severity));
        return new Verdict(
                converges,
                structure.laplacianRank(),
                rate,
                slots,
                slots == null ? null : slots / fleet.slotsPerSecond(),
                converges ? limit() : null,
                converges ? offset() : null,
                findings);
    }

    /** Null where no test gives a bound. */
    public @Nullable Double largestSafeAlpha() {
        return stability == null || fleet.rule() != null ? null : stability.largestSafeAlpha();
    }

    /** On wheels, a first-order loop around the motors' lag and the control period begins to ring here. A point overshoots above 1. */
    public static double largestSafeSigma(Rules rules) {
        return rules.hasWheels() ? 1 / (2 * rules.chassis().lagSeconds() + 0.05) : 1;
    }

    private List<Finding> sigmaFindings() {
        double sigma = rules.gains().sigma();
        if (rules.task() != Task.FORMATION) {
            return List.of();
        }
        if (rules.hasWheels()) {
            double most = largestSafeSigma(rules);
            return List.of(
                    sigma <= most
                            ? Finding.info("On these wheels sigma is safe up to " + brief(most) + " a second.")
                            : Finding.warning("With sigma at " + brief(sigma)
                                    + " the robots overshoot their places. Keep it below " + brief(most) + "."));
        }
        if (sigma >= 2) {
            return List.of(
                    Finding.error(
                            "With sigma at " + brief(sigma)
                                    + " every robot overshoots its goal by at least the distance it had left. Keep sigma between 0 and 2, and best at 1 or less."));
        }
        return List.of(
                sigma > 1
                        ? Finding.warning("With sigma at " + brief(sigma)
                                + " the robots overshoot their goals. Keep it at 1 or less.")
                        : Finding.info("The controller is stable for 0 < sigma < 2, and does not overshoot up to 1."));
    }

    private List<Vector> anchoredStates() {
        return Stream.concat(
                        Stream.ofNullable(rules.leader()),
                        graph.fixedNodes().stream().map(Graph.Node::place))
                .distinct()
                .toList();
    }

    private List<Finding> anchorFindings() {
        if (rules.hasPlaces() || anchoredStates().size() < 2) {
            return List.of();
        }
        return List.of(Finding.error("There is no consensus, since "
                + Finding.names(graph.fixedNodes().stream().map(Graph.Node::id).toList())
                + (rules.leader() == null ? "" : " and the leader")
                + " hold different states for good. Keep one of them."));
    }

    private @Nullable Vector limit() {
        if (rules.hasPlaces()) {
            return null;
        }
        return graph.grounded()
                ? anchoredStates().get(0)
                : graph.conservedMean(fleet.robots().stream()
                        .map(robot -> robot.prior().pose().position())
                        .toList());
    }

    private @Nullable Vector offset() {
        if (rules.task() != Task.FORMATION) {
            return null;
        }
        if (graph.grounded()) {
            return Vector.zero(rules.dimension());
        }
        if (stability == null || fleet.robots().stream().anyMatch(robot -> robot.start() == null)) {
            return null;
        }
        return graph.conservedMean(fleet.robots().stream()
                .map(robot ->
                        robot.placed().position().minus(robot.prior().pose().position()))
                .toList());
    }
}
