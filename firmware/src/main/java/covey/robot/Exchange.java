package covey.robot;

import covey.estimation.OwnLinks;
import covey.estimation.PoseEstimator;
import covey.estimation.RecentMap;
import covey.estimation.RobotBoot;
import covey.estimation.WakeUp;
import covey.fleet.RobotConfig;
import covey.message.Message;
import covey.message.Reply;
import covey.message.Request;
import covey.message.Telemetry;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Wakes the estimator on a Poisson clock, and lets only new requests and replies reach it. */
final class Exchange {
    /** However slowly a fleet gossips, it should not take long to locate. */
    private static final double LOCATING_RATE_HZ = 10;

    private final RobotConfig config;
    private final String boot;
    private final RandomGenerator random;
    private final PoseEstimator estimator;
    private final OwnLinks links;
    private final RequestsInFlight inFlight;
    private final Map<RobotBoot, Long> answered = new RecentMap<>();
    private final Map<String, Heard> heard = new RecentMap<>();
    private double wakeSeconds = Double.NaN;
    private long seq;
    private long completed;
    private long malformed;
    private @Nullable String partner;

    /** The newest reply taken from a peer, and our own number when that life of it was first heard. */
    private record Heard(String boot, long seq, long sinceSeq) {}

    Exchange(RobotConfig config, String boot, RandomGenerator random, PoseEstimator estimator, OwnLinks links) {
        this.links = links;
        this.estimator = estimator;
        this.config = config;
        this.boot = boot;
        this.random = random;

        inFlight = new RequestsInFlight(1 / config.wakeRateHz());
    }

    /** Ticks the clock if it is due; true if that completed an exchange, as one with a landmark does. */
    boolean wake(double nowSeconds, boolean looking, double share, List<Message> outbox) {
        if (nowSeconds < wakeSeconds) {
            return false;
        }
        boolean first = Double.isNaN(wakeSeconds);
        // The wait has no memory, so a late step starts afresh and never bursts to catch up.
        wakeSeconds = nowSeconds
                - StrictMath.log1p(-random.nextDouble())
                        / (looking ? Math.max(LOCATING_RATE_HZ, config.wakeRateHz()) : config.wakeRateHz());
        boolean yields = share < 1 && random.nextDouble() > share;
        if (first || yields || inFlight.isFull(nowSeconds)) {
            return false;
        }
        long before = completed;
        for (PoseEstimator.Begun begun : estimator.wake(new WakeUp(
                config.id(), boot, () -> ++seq, random, nowSeconds, inFlight.roundTripSeconds() / 2, links.get()))) {
            if (begun.request() == null) {
                complete(begun.partner());
                continue;
            }
            outbox.add(begun.request());
            if (begun.request().expectsReply()) {
                inFlight.send(begun.request().seq(), begun.partner(), nowSeconds);
            } else if (completed == before) {
                // A broadcast is one exchange, however many hear it.
                complete(begun.partner());
            }
        }
        return completed > before;
    }

    /** True if the request was new, and this robot has done its half. */
    boolean answer(Request request, double nowSeconds, List<Message> outbox) {
        RobotBoot initiator = new RobotBoot(request.from(), request.boot());
        if (request.seq() <= answered.getOrDefault(initiator, 0L)) {
            return false;
        }
        Reply reply = estimator.answer(request, boot, nowSeconds);
        if (reply == null) {
            malformed++;
            return false;
        }
        answered.put(initiator, request.seq());
        if (request.expectsReply()) {
            outbox.add(reply);
        }
        return true;
    }

    /** True if the reply was new, and this robot has done its half. */
    boolean hear(Reply reply, double nowSeconds) {
        if (!reply.toBoot().equals(boot) || reply.seq() > seq) {
            return false;
        }
        inFlight.receiveReply(reply.seq(), nowSeconds);
        Heard last = heard.get(reply.from());
        boolean sameLife = last != null && last.boot.equals(reply.boot());
        // Another life is the newer only if it answers a request sent after we first heard the one we know.
        if (last != null && reply.seq() <= (sameLife ? last.seq : Math.max(last.seq, last.sinceSeq))) {
            return false;
        }
        if (!estimator.hear(reply, nowSeconds)) {
            malformed++;
            return false;
        }
        heard.put(reply.from(), new Heard(reply.boot(), reply.seq(), last != null && sameLife ? last.sinceSeq : seq));
        complete(reply.from());
        return true;
    }

    private void complete(String with) {
        completed++;
        partner = with;
    }

    double wakeSeconds() {
        return Double.isNaN(wakeSeconds) ? Double.POSITIVE_INFINITY : wakeSeconds;
    }

    long completed() {
        return completed;
    }

    long malformed() {
        return malformed;
    }

    @Nullable
    String partner() {
        return partner;
    }

    List<Telemetry.LinkQuality> qualities() {
        return inFlight.qualities();
    }
}
