package covey.firmware;

import covey.fleet.WorldSpec;
import covey.message.Actor;
import covey.message.Message;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;

/** A simulated connection that now and then stalls both ways, and then delivers everything in order, as TCP over Wi-Fi does. */
final class RadioStalls {
    private final RandomGenerator random;
    private final List<Message> heldIn = new ArrayList<>();
    private final List<Message> heldOut = new ArrayList<>();
    private WorldSpec.Radio spec;
    private double fromSeconds;
    private double untilSeconds = Double.NEGATIVE_INFINITY;

    RadioStalls(WorldSpec.Radio spec, RandomGenerator random) {
        this.spec = spec;
        this.random = random;
    }

    /** A stall that has begun runs its course. One that has not is drawn afresh. */
    void follow(WorldSpec.Radio latest, double nowSeconds) {
        if (!latest.equals(spec)) {
            spec = latest;
            untilSeconds = nowSeconds < fromSeconds ? nowSeconds : untilSeconds;
        }
    }

    Actor.Output step(Actor robot, double nowSeconds, List<Message> inbox) {
        if (nowSeconds >= untilSeconds) {
            fromSeconds = spec.stallsPerMinute() == 0
                    ? Double.POSITIVE_INFINITY
                    : nowSeconds + random.nextExponential() * 60 / spec.stallsPerMinute();
            untilSeconds = fromSeconds
                    + spec.shortestStallSeconds()
                    + random.nextDouble() * (spec.longestStallSeconds() - spec.shortestStallSeconds());
        }
        if (nowSeconds >= fromSeconds) {
            heldIn.addAll(inbox);
            Actor.Output output = robot.step(nowSeconds, List.of());
            heldOut.addAll(output.outbox());
            return new Actor.Output(List.of(), Math.min(output.wakeSeconds(), untilSeconds), output.subscriptions());
        }
        Actor.Output output = robot.step(nowSeconds, released(heldIn, inbox));
        return heldOut.isEmpty()
                ? output
                : new Actor.Output(released(heldOut, output.outbox()), output.wakeSeconds(), output.subscriptions());
    }

    private static List<Message> released(List<Message> held, List<Message> fresh) {
        if (held.isEmpty()) {
            return fresh;
        }
        List<Message> all = new ArrayList<>(held);
        all.addAll(fresh);
        held.clear();
        return all;
    }
}
