package covey.firmware;

import covey.control.GossipRule;
import covey.fleet.ControllerSpec;
import covey.law.RuleHost;
import java.util.function.Function;

/** Runs a user's gossip rule on another thread. An answer that is late is dropped, as a lost message would be. */
public final class RuleThread implements RuleHost {
    private static final UserThread.Kind<GossipRule, Outcome> KIND =
            new UserThread.Kind<>(GossipRule.class, "rule", Outcome.NOTHING, 0, Outcome::failed, Outcome::failure);

    private final UserThread<GossipRule, Outcome> thread;

    public RuleThread(ControllerSpec spec, boolean realTime) {
        thread = new UserThread<>(KIND, spec, realTime);
    }

    @Override
    public Outcome run(Function<GossipRule, Outcome> question) {
        return thread.run(question);
    }

    @Override
    public void restart() {
        thread.restart();
    }
}
