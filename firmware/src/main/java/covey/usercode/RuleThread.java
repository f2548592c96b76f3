package covey.usercode;

import covey.control.GossipRule;
import covey.fleet.ControllerSpec;
import covey.law.RuleHost;
import java.util.function.Function;
import java.util.function.Supplier;

/** Runs a user's gossip rule on another thread. An answer that is late is dropped, as a lost message would be. */
final class RuleThread implements RuleHost {
    private static final UserThread.Kind<GossipRule, Outcome> KIND =
            new UserThread.Kind<>(GossipRule.class, "rule", Outcome.NOTHING, 0, Outcome::failed, Outcome::failure);

    private final UserThread<GossipRule, Outcome> thread;

    RuleThread(ControllerSpec spec, Supplier<UserInstance> instances, boolean realTime) {
        thread = new UserThread<>(KIND, spec, instances, realTime);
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
