import covey.control.*;
import covey.geometry.Vector;

/** What a user might have written. It is the paper's law, and uses each thing that a rule is offered. */
public class Averaging implements GossipRule {
    public Vector update(Exchange now) {
        if (now.id().equals(now.partner()) || now.seconds() < 0 || now.alpha() <= 0) {
            throw new IllegalStateException("an exchange is not as documented");
        }
        return now.own().minus(now.weigh(now.own().minus(now.theirs()).plus(now.offset())).times(now.parameter("step")));
    }

    public String partner(Wake now) {
        if (now.random() > 1 || now.own().dimension() != 2 || now.candidates().contains(now.id()) || now.seconds() < 0) {
            throw new IllegalStateException("a wake-up is not as documented");
        }
        return now.parameter("step") < 0 ? null : now.drawn();
    }
}
