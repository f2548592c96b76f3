package covey.message;

import java.util.List;
import java.util.Set;

/** A state machine on the fleet's network. The same one runs on a real clock and broker, or on simulated ones. */
public interface Actor {
    Output step(double nowSeconds, List<Message> inbox);

    /**
     * What one step came to.
     *
     * @param wakeSeconds when to step again if nothing arrives first
     * @param subscriptions the topic filters that it wants from now on, below {@code covey/<fleet>/}
     */
    record Output(List<Message> outbox, double wakeSeconds, Set<String> subscriptions) {}
}
