package covey.law;

import static java.util.Objects.requireNonNullElse;

import covey.control.Exchange;
import covey.control.GossipRule;
import covey.control.Wake;
import covey.geometry.Matrix;
import covey.geometry.Scalars;
import covey.geometry.Vector;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One robot's calls to the user's {@link GossipRule}. After a failure it changes nothing and sends nothing, until it is restarted. */
public final class UserRule {
    /** What an exchange is about, from this robot's end. The offset is absent unless a relative position was sensed. */
    public record Meeting(
            String partner,
            Vector own,
            Vector theirs,
            @Nullable Vector offset,
            Matrix weight) {}

    private final String id;
    private final SplittableRandom random;
    private Map<String, Double> parameters;
    private RuleHost host = question -> RuleHost.Outcome.failed("nothing here runs its rule");
    private double firstSeconds = Double.NaN;
    private double seconds;
    private @Nullable String failure;

    public UserRule(String id, Map<String, Double> parameters, long seed) {
        this.id = id;
        this.parameters = parameters;
        random = new SplittableRandom(seed);
    }

    public void use(RuleHost other) {
        host = other;
    }

    public void setParameters(Map<String, Double> values) {
        parameters = values;
    }

    public void setTime(double nowSeconds) {
        firstSeconds = Double.isNaN(firstSeconds) ? nowSeconds : firstSeconds;
        seconds = nowSeconds - firstSeconds;
    }

    public void restart() {
        host.restart();
        firstSeconds = Double.NaN;
        seconds = 0;
        failure = null;
    }

    public @Nullable String failure() {
        return failure;
    }

    /** The law's own update, with the rule's change in place of the correction. So a leader still pulls, and a beacon stays. */
    public Vector update(GossipLaw law, Vector state, Meeting meeting, @Nullable Vector leader) {
        Vector zero = Vector.zero(state.dimension());
        var now = new ExchangeView(
                id,
                seconds,
                meeting.own,
                parameters,
                meeting.partner,
                meeting.theirs,
                requireNonNullElse(meeting.offset, zero),
                meeting.weight,
                law.step());
        Vector next = ask(rule -> checked(rule.update(now), state.dimension())).estimate();
        Vector led = law.asInitiator(state, zero, leader);
        return next == null || law.alpha() == 0 ? led : led.plus(next.minus(meeting.own));
    }

    private static RuleHost.Outcome checked(@Nullable Vector estimate, int dimension) {
        if (estimate != null && estimate.dimension() != dimension) {
            return RuleHost.Outcome.failed(
                    "its rule returned " + estimate.dimension() + " numbers, not " + dimension + ",");
        }
        return estimate != null && estimate.norm() <= Scalars.LARGEST
                ? new RuleHost.Outcome(estimate, null, null)
                : RuleHost.Outcome.failed(
                        (estimate != null && estimate.isFinite() ? "its rule has diverged: it" : "its rule")
                                + " returned " + estimate);
    }

    /** Null if nothing is to be sent. */
    public @Nullable String partner(Vector own, List<String> candidates, String drawn) {
        var now = new WakeView(id, seconds, own, parameters, List.copyOf(candidates), drawn, random.split());
        String chosen = ask(rule -> {
                    String partner = rule.partner(now);
                    return partner == null || now.candidates.contains(partner)
                            ? new RuleHost.Outcome(null, partner, null)
                            : RuleHost.Outcome.failed(
                                    "its rule chose '" + partner.substring(0, Math.min(64, partner.length()))
                                            + "', which is no candidate,");
                })
                .partner();
        return chosen != null && candidates.contains(chosen) ? chosen : null;
    }

    private RuleHost.Outcome ask(Function<GossipRule, RuleHost.Outcome> question) {
        if (failure != null) {
            return RuleHost.Outcome.NOTHING;
        }
        RuleHost.Outcome outcome = host.run(question);
        failure = outcome.failure();
        return outcome;
    }

    private static double valueOf(String name, Map<String, Double> parameters) {
        Double value = parameters.get(name);
        if (value == null) {
            throw new IllegalArgumentException("the fleet file has no '" + name + "' under rule.parameters");
        }
        return value;
    }

    private record ExchangeView(
            @Override String id,
            @Override double seconds,
            @Override Vector own,
            Map<String, Double> parameters,
            @Override String partner,
            @Override Vector theirs,
            @Override Vector offset,
            Matrix weight,
            @Override double alpha)
            implements Exchange {
        @Override
        public double parameter(String name) {
            return valueOf(name, parameters);
        }

        @Override
        public Vector weigh(Vector v) {
            return weight.times(v);
        }
    }

    private record WakeView(
            @Override String id,
            @Override double seconds,
            @Override Vector own,
            Map<String, Double> parameters,
            @Override List<String> candidates,
            @Override String drawn,
            SplittableRandom draws)
            implements Wake {
        @Override
        public double parameter(String name) {
            return valueOf(name, parameters);
        }

        @Override
        public double random() {
            return draws.nextDouble();
        }
    }
}
