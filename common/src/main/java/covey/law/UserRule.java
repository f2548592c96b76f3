package covey.law;

import covey.control.GossipRule;
import covey.fleet.CodeParameters;
import covey.fleet.ControllerSpec;
import covey.fleet.ExchangeKind;
import covey.geometry.Scalars;
import covey.geometry.Vector;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One robot's calls to the user's {@link GossipRule}. After a failure it changes nothing and sends nothing, until it is restarted. */
public final class UserRule {
    public static final int MOST_MESSAGE_NUMBERS = 64;

    private final String id;
    private final ExchangeKind exchange;
    private final boolean choosesMessages;
    private final RecordedValues records;
    private final SplittableRandom wakeRandom;
    private final SplittableRandom exchangeRandom;
    private CodeParameters parameters;
    private RuleHost host = question -> RuleHost.Outcome.failed("nothing here runs its rule");
    private double firstSeconds = Double.NaN;
    private double seconds;
    private @Nullable String failure;

    /** The rule must be compiled. */
    public UserRule(String id, ControllerSpec rule, CodeParameters own, RecordedValues records, long seed) {
        this.id = id;
        this.records = records;
        exchange = rule.exchange();
        choosesMessages = rule.mayChooseMessages();
        parameters = rule.parameters().overriddenBy(own);
        wakeRandom = new SplittableRandom(seed);
        exchangeRandom = new SplittableRandom(Long.reverse(seed) + 1);
    }

    public void use(RuleHost other) {
        host = other;
    }

    public void setParameters(CodeParameters values) {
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

    public ExchangeKind exchange() {
        return exchange;
    }

    public RecordedValues records() {
        return records;
    }

    /** The law's own update, with the rule's change in place of the correction. So a leader still pulls, and a beacon stays. */
    public Vector update(GossipLaw law, Vector state, RuleCalls.Meeting meeting, @Nullable Vector leader) {
        var now = new RuleCalls.Update(basis(exchangeRandom), meeting, law.step());
        Vector next = ask(rule -> checked(rule.update(now), state.dimension(), state.dimension(), now))
                .estimate();
        Vector led = law.asInitiator(state, Vector.zero(state.dimension()), leader);
        return next == null || law.alpha() == 0 ? led : led.plus(next.minus(meeting.own()));
    }

    /** Null if the rule is late or has failed, so that nothing is to be sent. */
    public @Nullable Vector message(Vector own, String partner, boolean isInitiator) {
        if (!choosesMessages) {
            return own;
        }
        var now = new RuleCalls.Sending(basis(exchangeRandom), own, partner, isInitiator);
        return ask(rule -> checked(rule.message(now), 1, MOST_MESSAGE_NUMBERS, now))
                .estimate();
    }

    private static RuleHost.Outcome checked(@Nullable Vector numbers, int least, int most, UserCall call) {
        if (numbers != null && (numbers.dimension() < least || numbers.dimension() > most)) {
            return RuleHost.Outcome.failed("its rule returned " + numbers.dimension() + " numbers, not "
                    + (least == most ? "" : least + " to ") + most + ",");
        }
        return numbers != null && numbers.norm() <= Scalars.LARGEST
                ? new RuleHost.Outcome(numbers, null, null, call.records())
                : RuleHost.Outcome.failed(
                        (numbers != null && numbers.isFinite() ? "its rule has diverged: it" : "its rule")
                                + " returned " + numbers);
    }

    /** Null if nothing is to be sent. */
    public @Nullable String partner(Vector own, List<String> candidates, String drawn) {
        var now = new RuleCalls.Waking(basis(wakeRandom), own, candidates, drawn);
        String chosen = ask(rule -> {
                    String partner = rule.partner(now);
                    return partner == null || now.candidates().contains(partner)
                            ? new RuleHost.Outcome(null, partner, null, now.records())
                            : RuleHost.Outcome.failed(
                                    "its rule chose '" + partner.substring(0, Math.min(64, partner.length()))
                                            + "', which is not a candidate,");
                })
                .partner();
        return chosen != null && candidates.contains(chosen) ? chosen : null;
    }

    private UserCall.Basis basis(SplittableRandom random) {
        return new UserCall.Basis("rule", id, seconds, parameters, random.split());
    }

    private RuleHost.Outcome ask(Function<GossipRule, RuleHost.Outcome> question) {
        if (failure != null) {
            return RuleHost.Outcome.NOTHING;
        }
        RuleHost.Outcome outcome = host.run(question);
        String excess = records.add(outcome.records());
        failure = excess == null ? outcome.failure() : "its rule " + excess;
        return outcome;
    }
}
