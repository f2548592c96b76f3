package covey.robot;

import covey.control.Neighbour;
import covey.estimation.RecentMap;
import covey.fleet.Prior;
import covey.fleet.RobotConfig;
import covey.geometry.Vector;
import covey.message.Message;
import covey.message.Reply;
import covey.message.Request;
import covey.message.Sharing;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a user's controller knows of other robots. Each exchange carries both robots' places and shared numbers. The estimator exchanges
 * only with robots in view, so this adds small exchanges of its own, with whoever it has heard from least lately.
 */
final class Neighbourhood {
    private static final double KEPT_SECONDS = 5;

    /** One that was out of range is asked this many times less often. */
    private static final double FAR_PATIENCE = 4;

    private static final int MOST_KNOWN = 64;

    private record Heard(Sharing sharing, double seconds) {}

    private final RobotConfig config;
    private final String boot;
    private final PeriodicTimer turns;
    private final Map<String, Heard> heard = new RecentMap<>(MOST_KNOWN);
    private final Map<String, Double> triedSeconds = new RecentMap<>(MOST_KNOWN);
    private @Nullable Vector shared;

    Neighbourhood(RobotConfig config, String boot) {
        this.config = config;
        this.boot = boot;
        turns = new PeriodicTimer(2 / Math.max(4, Math.min(20, config.rules().rateHz())));
        Objects.requireNonNullElse(config.peers(), Map.<String, Prior>of())
                .keySet()
                .forEach(this::meet);
    }

    void meet(String robot) {
        if (!triedSeconds.containsKey(robot)
                && !robot.equals(config.id())
                && !config.rules().isLandmark(robot)) {
            triedSeconds.put(robot, -1e9);
        }
    }

    void share(Vector values) {
        shared = values;
    }

    void restart() {
        shared = null;
        heard.clear();
    }

    /** True if the message held nothing else. A request of that kind is answered, if this robot knows where it is. */
    boolean hear(Message message, boolean located, double nowSeconds, List<Message> outbox) {
        if (message instanceof Request request && request.sharing() != null) {
            note(request.from(), request.sharing(), nowSeconds);
            if (request.seq() == 0 && located) {
                outbox.add(request.emptyReply(boot));
            }
            return request.seq() == 0;
        }
        if (message instanceof Reply reply && reply.sharing() != null) {
            note(reply.from(), reply.sharing(), nowSeconds);
            return reply.seq() == 0;
        }
        return false;
    }

    private void note(String robot, Sharing sharing, double nowSeconds) {
        if (sharing.position().dimension() == config.rules().dimension()) {
            heard.put(robot, new Heard(sharing, nowSeconds));
            triedSeconds.put(robot, nowSeconds);
        }
    }

    /** Adds this robot's part to each exchange in the outbox, and while it runs, begins one of its own now and then. */
    void speak(Vector position, boolean running, double nowSeconds, List<Message> outbox) {
        if (running && turns.isDue(nowSeconds) && !triedSeconds.isEmpty()) {
            String peer = Collections.max(
                            triedSeconds.entrySet(),
                            Comparator.comparingDouble(tried -> (nowSeconds - tried.getValue())
                                    / (isInRange(heard.get(tried.getKey()), position) ? 1 : FAR_PATIENCE)))
                    .getKey();
            triedSeconds.put(peer, nowSeconds);
            outbox.add(Request.empty(config.id(), peer, boot, 0));
        }
        Sharing own = new Sharing(position.rounded(3), shared);
        outbox.replaceAll(message -> message instanceof Request request
                ? request.with(own)
                : message instanceof Reply reply ? reply.with(own) : message);
    }

    private boolean isInRange(@Nullable Heard last, Vector position) {
        return last != null
                && last.sharing.position().distanceTo(position)
                        <= config.rules().sensing().sight().reachMetres();
    }

    List<Neighbour> around(Vector position, double nowSeconds) {
        return heard.entrySet().stream()
                .filter(entry ->
                        nowSeconds < entry.getValue().seconds + KEPT_SECONDS && isInRange(entry.getValue(), position))
                .map(entry -> new Neighbour(
                        entry.getKey(),
                        entry.getValue().sharing.position(),
                        nowSeconds - entry.getValue().seconds,
                        entry.getValue().sharing.values()))
                .sorted(Comparator.comparingDouble(other -> other.position().distanceTo(position)))
                .toList();
    }
}
