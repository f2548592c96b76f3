package covey.analysis;

import static covey.input.Numbers.brief;

import covey.geometry.Spectrum;
import covey.law.GossipLaw;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Whether the gossip gains are safe, by the best test that the graph's size allows. */
final class Stability {
    /** Steps that only swap two states sit exactly on the limit. */
    private static final double MARGIN = 1e-9;

    private static final int LARGEST_FOR_THETA = 60;

    private final Graph graph;
    private final Dynamics dynamics;
    private final boolean determined;
    private final double rate;
    private @Nullable Moments moments;
    private @Nullable Double headroom;

    /** Determined says whether the links fix the answer. */
    Stability(Graph graph, boolean determined) {
        this.graph = graph;
        this.determined = determined;
        dynamics = new Dynamics(graph);
        rate = dynamics.rate();
    }

    double rate() {
        return rate;
    }

    boolean contracts() {
        return determined && rate < 1 - 1e-14;
    }

    private boolean isExact() {
        return determined && dynamics.freedoms() > 0 && graph.size() <= Moments.LARGEST;
    }

    boolean converges() {
        return contracts() || (isExact() && headroom() > 1 + MARGIN);
    }

    boolean diverges() {
        return isExact() ? !converges() : rate > 1 + MARGIN && LossTrial.grows(graph, 0);
    }

    private Moments moments() {
        if (moments == null) {
            moments = new Moments(dynamics);
        }
        return moments;
    }

    private double headroom() {
        if (headroom == null) {
            headroom = moments().headroom();
        }
        return headroom;
    }

    /** Why the fleet does not converge, and what would. */
    Finding objection() {
        String step = "With alpha at " + brief(graph.largestAlpha());
        if (isExact() && headroom() == 0) {
            return Finding.error(
                    "The weights push the robots apart on average, so no alpha is small enough. Make them symmetric and semi-definite.");
        }
        if (isExact()) {
            return Finding.error(
                    step + " the second moment does not decay (exact test on E[W⊗W]), so the estimates diverge. "
                            + hardestLink() + " Keep alpha below " + brief(headroom() * graph.largestAlpha())
                            + ", or leave it out to have a safe one chosen.");
        }
        return Finding.error(step + " the sufficient test fails (λ is " + brief(rate) + "), and "
                + (diverges() ? "a trial run diverges. " : "the fleet is too large for the exact one. ") + hardestLink()
                + " Leave alpha out to have a safe one chosen.");
    }

    private String hardestLink() {
        return graph.edges().stream()
                .max(Comparator.comparingDouble(edge -> dynamics.exchange(edge).trace()))
                .map(edge ->
                        "The link from " + graph.id(edge.from()) + " to " + graph.id(edge.to()) + " pulls hardest.")
                .orElse("");
    }

    List<Finding> findings(boolean led) {
        List<Finding> findings = new ArrayList<>();
        if ((determined && !converges()) || diverges()) {
            findings.add(objection());
        }
        if (!determined || dynamics.freedoms() == 0) {
            return findings;
        }
        if (isExact()) {
            findings.add(Finding.info("The mean " + (moments().meanRadius() < 1 ? "converges" : "diverges")
                    + ": E[W] has spectral radius %.6f.".formatted(moments().meanRadius())));
            if (headroom() > 0) {
                findings.add(Finding.info(
                        "By the exact test on E[W⊗W], the second moment decays for " + alphaRange(headroom()) + "."));
            }
        } else if (converges()) {
            findings.add(Finding.info(
                    "The fleet is too large for the exact test. By the sufficient one, λ < 1, the mean and the second moment decay."
                            + (graph.hasPlainWeights()
                                    ? " They do so at least for " + alphaRange(localHeadroom()) + "."
                                    : "")));
        }
        if (led) {
            findings.add(Finding.info(thetaRange()));
        }
        if (converges() && !survivesLoss(graph)) {
            findings.add(
                    Finding.warning(
                            "With alpha at " + brief(graph.largestAlpha())
                                    + " the fleet may diverge when half the messages are lost. Lower it, leave it out, or run 'covey tune'."));
        }
        return findings;
    }

    /** With a tenth to spare, since one seeded trial cannot place the limit exactly. */
    static boolean survivesLoss(Graph graph) {
        return !LossTrial.grows(graph.withStepsTimes(1.1), LossTrial.DESIGN_LOSS);
    }

    @Nullable
    Double largestSafeAlpha() {
        if (isExact()) {
            return headroom() * graph.largestAlpha();
        }
        return graph.hasPlainWeights() && !graph.edges().isEmpty() ? localHeadroom() * graph.largestAlpha() : null;
    }

    private String alphaRange(double factor) {
        return "0 < alpha < " + brief(factor * graph.largestAlpha())
                + (graph.hasEqualSteps() ? "" : " (the largest step, with the others in proportion)");
    }

    /** With plain weights, no exchange can add to the error while ‖G‖ < 2. */
    private double localHeadroom() {
        return 2
                / graph.edges().stream()
                        .mapToDouble(
                                edge -> Spectrum.of(dynamics.exchange(edge)).largest())
                        .max()
                        .orElseThrow();
    }

    private String thetaRange() {
        boolean exact = graph.size() <= LARGEST_FOR_THETA;
        double[] safe = IntStream.rangeClosed(1, 19)
                .mapToDouble(step -> step / 20.0)
                .filter(theta -> {
                    Stability other = new Stability(
                            graph.withLaws(law -> new GossipLaw(law.alpha(), theta, law.leaderWeight())), true);
                    return exact ? other.converges() : other.contracts();
                })
                .toArray();
        return safe.length == 0
                ? "With this alpha, no theta is safe."
                : "With this alpha, theta is safe from " + brief(safe[0]) + " to " + brief(safe[safe.length - 1])
                        + " (tried from 0.05 to 0.95 in steps of 0.05).";
    }
}
