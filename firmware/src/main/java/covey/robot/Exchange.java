package covey.robot;

import static java.util.Objects.requireNonNullElse;

import covey.estimation.PoseEstimator;
import covey.estimation.RecentMap;
import covey.estimation.RobotBoot;
import covey.estimation.StampedSighting;
import covey.fleet.Link;
import covey.fleet.RobotConfig;
import covey.law.UserRule;
import covey.message.Message;
import covey.message.Reply;
import covey.message.Request;
import covey.message.Surveyed;
import covey.message.Telemetry;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Wakes on a Poisson clock, picks a partner, and lets only new requests and replies reach the estimator. */
final class Exchange {
    /** However slowly a fleet gossips, it should not take long to locate. */
    private static final double LOCATING_RATE_HZ = 10;

    private static final int REQUESTS_PER_SURVEY = 8;

    private final RobotConfig config;
    private final String boot;
    private final RandomGenerator random;
    private final Localization localization;
    private final @Nullable UserRule rule;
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

    Exchange(
            RobotConfig config,
            String boot,
            RandomGenerator random,
            Localization localization,
            @Nullable UserRule rule) {
        this.rule = rule;
        this.localization = localization;
        this.config = config;
        this.boot = boot;
        this.random = random;

        inFlight = new RequestsInFlight(1 / config.wakeRateHz());
    }

    /** For a robot that is not to gossip yet. */
    void sleep() {
        wakeSeconds = Double.NaN;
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
        if (!localization.localizer().isAligned()) {
            Request request = localization.localizer().ask(boot, ++seq, nowSeconds);
            if (request != null) {
                send(request, nowSeconds, outbox);
            }
            return false;
        }
        Link link = choose(nowSeconds);
        if (rule != null && link != null) {
            link = preferred(rule, link, nowSeconds);
        }
        StampedSighting stamped = link == null ? null : localization.use(link.to(), nowSeconds);
        if (link == null || (stamped == null && config.rules().hasPlaces())) {
            stamped = localization.unanswered(nowSeconds);
            if (stamped == null) {
                return false;
            }
            link = new Link(config.id(), stamped.target(), 1, null);
        }
        Request request = localization.begin(
                new PoseEstimator.Initiation(link, boot, ++seq, stamped, nowSeconds, inFlight.roundTripSeconds() / 2));
        if (request == null) {
            complete(link.to());
            return true;
        }
        send(request, nowSeconds, outbox);
        return false;
    }

    private void send(Request request, double nowSeconds, List<Message> outbox) {
        Map<String, Double> surveyed = seq % REQUESTS_PER_SURVEY == 0 ? localization.surveyWeights() : null;
        outbox.add(
                surveyed == null
                        ? request
                        : new Request(
                                request.from(),
                                request.to(),
                                boot,
                                seq,
                                request.gossip(),
                                request.fusion(),
                                request.belief(),
                                request.locating(),
                                surveyed));
        inFlight.send(seq, request.to(), nowSeconds);
    }

    private @Nullable Link preferred(UserRule chooser, Link drawn, double nowSeconds) {
        List<Link> links = config.links() != null
                ? config.links()
                : localization.inSight(nowSeconds).stream()
                        .map(seen -> new Link(config.id(), seen, drawn.probability(), null))
                        .toList();
        String chosen = chooser.partner(
                localization.pose().position(), links.stream().map(Link::to).toList(), drawn.to());
        return links.stream()
                .filter(link -> link.to().equals(chosen))
                .findFirst()
                .orElse(null);
    }

    private @Nullable Link choose(double nowSeconds) {
        List<Link> links = config.links();
        if (links == null) {
            List<String> seen = localization.inSight(nowSeconds);
            return seen.isEmpty()
                    ? null
                    : new Link(config.id(), seen.get(random.nextInt(seen.size())), 1.0 / seen.size(), null);
        }
        double draw = random.nextDouble();
        for (Link link : links) {
            draw -= link.probability();
            if (draw < 0) {
                return link;
            }
        }
        return null;
    }

    /** True if the request was new, and this robot has done its half. */
    boolean answer(Request request, double nowSeconds, List<Message> outbox) {
        RobotBoot initiator = new RobotBoot(request.from(), request.boot());
        if (request.seq() <= answered.getOrDefault(initiator, 0L)) {
            return false;
        }
        Reply reply = localization.answer(request, boot, nowSeconds);
        if (reply == null) {
            malformed++;
            return false;
        }
        answered.put(initiator, request.seq());
        // One that has all its landmarks placed does not ask, and must still hear of one that is out of place.
        List<Surveyed> better = request.seq() % REQUESTS_PER_SURVEY == 0
                ? localization.surveysBetterThan(requireNonNullElse(request.surveyed(), Map.of()))
                : null;
        outbox.add(
                better == null
                        ? reply
                        : new Reply(
                                reply.from(),
                                reply.to(),
                                boot,
                                reply.toBoot(),
                                reply.seq(),
                                reply.gossip(),
                                reply.fusion(),
                                reply.belief(),
                                reply.locating(),
                                better));
        return reply.locating() == null;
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
        if (!localization.hear(reply, nowSeconds)) {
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
