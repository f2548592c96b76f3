package covey.estimation.gossip;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import covey.estimation.Initiation;
import covey.estimation.Odometry;
import covey.estimation.Partners;
import covey.estimation.RecentMap;
import covey.estimation.RobotBoot;
import covey.estimation.StampedSighting;
import covey.estimation.WakeUp;
import covey.fleet.ExchangeKind;
import covey.fleet.Gains;
import covey.fleet.Link;
import covey.fleet.RobotConfig;
import covey.fleet.Tuning;
import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.law.GossipLaw;
import covey.law.RuleCalls;
import covey.law.UserRule;
import covey.message.Gossip;
import covey.message.Reply;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One robot's side of the law under study: the paper's equation, or a user's rule. It holds one position. The paper assumes
 * shared axes, so the caller gives the turn from the robot's axes to the fleet's with each sighting.
 */
public final class RandomizedGossip {
    private final RobotConfig config;
    private final int dimension;
    private final Odometry odometry;
    private final RandomGenerator random;
    private final CorrectionTotals totals;

    /** What a rule is to be told of each exchange, once its reply has come. */
    private final Map<Long, Gossip.Question> asked = new RecentMap<>();

    private @Nullable UserRule rule;
    private boolean chosen;
    private double loss;
    private boolean held;
    private Tuning tuning;
    private Vector position;
    private @Nullable Vector leader;
    private boolean running;
    private long messages;

    public RandomizedGossip(RobotConfig config, Odometry odometry, RandomGenerator random) {
        this.config = config;
        this.odometry = odometry;
        this.random = random;
        dimension = config.rules().dimension();
        tuning = Tuning.of(config, Map.of());
        totals = new CorrectionTotals(tuning.law().step(), dimension);
        position = requireNonNullElse(config.lawStart(), config.prior().pose().position());
        leader = config.rules().leader();
    }

    /** A law that is not the chosen estimator only follows navigation. The loss is the share of its messages to drop on purpose. */
    public void use(@Nullable UserRule own, boolean isChosen, double lossShare) {
        rule = own;
        chosen = isChosen;
        loss = lossShare;
        asked.clear();
    }

    /** Until the next start it exchanges nothing, and stays where a run would begin. */
    public void hold() {
        held = true;
        position = requireNonNullElse(config.lawStart(), position);
    }

    boolean isChosen() {
        return chosen;
    }

    boolean isHeld() {
        return held || !chosen;
    }

    /** Draws whether a message that has arrived is to count as lost. */
    boolean drops() {
        return loss > 0 && random.nextDouble() < loss;
    }

    public void retune(Tuning values) {
        tuning = values;
        totals.setStep(values.law().step());
    }

    public void follow(Vector state) {
        leader = state;
    }

    /** A run begins. */
    public void start() {
        running = true;
        held = false;
        messages = 0;
        position = requireNonNullElse(config.lawStart(), position);
    }

    public void stop() {
        running = false;
    }

    /** An experiment on wrong estimates waits for its run, or it would be over before that began. */
    boolean isActive() {
        return !isHeld() && (running || config.lawStart() == null);
    }

    /** Navigation has found the robot afresh. That must not correct an experiment's estimate. */
    void relocate(Vector found) {
        position = config.lawStart() == null ? found : position;
    }

    void placeAt(Vector other) {
        position = other;
    }

    /** The exchanges to begin at this wake-up. Only a broadcast has more than one, and its first is with the partner that was chosen. */
    List<Initiation> choose(Partners partners, WakeUp wakeUp) {
        Link drawn = partners.draw(wakeUp);
        if (rule == null || drawn == null) {
            Initiation call = partners.begin(drawn, wakeUp);
            return call == null ? List.of() : List.of(call);
        }
        List<Link> links = wakeUp.links() != null ? wakeUp.links() : partners.inSight(wakeUp.nowSeconds());
        String chosen = rule.partner(position, links.stream().map(Link::to).toList(), drawn.to());
        boolean broadcasts = chosen != null
                && rule.exchange() == ExchangeKind.BROADCAST
                && !config.rules().isLandmark(chosen);
        return links.stream()
                .filter(link -> link.to().equals(chosen)
                        || (broadcasts && !config.rules().isLandmark(link.to())))
                .sorted(Comparator.comparing(link -> !link.to().equals(chosen)))
                .flatMap(link -> Stream.ofNullable(partners.begin(link, wakeUp)))
                .toList();
    }

    /** The whole exchange with a landmark, which needs no message. It gives the length of the correction. */
    double meet(Link link, @Nullable StampedSighting stamped, Rotation axes, Vector landmark) {
        Gossip.Question question = question(link, stamped, axes, 0);
        Vector correction = correction(question, question.estimate(), landmark);
        position = rule == null
                ? tuning.law().asInitiator(position, correction, leader)
                : asInitiator(rule, link.to(), question, landmark);
        return correction.norm();
    }

    /** The law's part of each request, by its partner. A rule is asked for one message for them all, and if it gives none, there is no part. */
    Map<String, Gossip.Question> ask(List<Initiation> calls, Rotation axes) {
        Map<String, Gossip.Question> questions = new LinkedHashMap<>();
        calls.forEach(call ->
                questions.put(call.link().to(), question(call.link(), call.sighting(), axes, call.ageSeconds())));
        if (rule != null && !calls.isEmpty()) {
            Initiation first = calls.get(0);
            Gossip.Question chosen = requireNonNull(questions.get(first.link().to()));
            Vector message = rule.message(chosen.estimate(), first.link().to(), true);
            if (message == null) {
                return Map.of();
            }
            boolean paired = rule.exchange() == ExchangeKind.PAIR;
            if (paired) {
                asked.put(first.request().seq(), chosen);
            }
            questions.replaceAll((partner, own) -> new Gossip.Question(
                    own.estimate(),
                    own.offset(),
                    own.weight(),
                    own.ageSeconds(),
                    null,
                    message.equals(chosen.estimate()) ? null : message,
                    paired ? null : true));
        }
        messages += questions.size();
        return questions;
    }

    private Gossip.Question question(Link link, @Nullable StampedSighting stamped, Rotation axes, double ageSeconds) {
        // Totals make good a lost half only of a law whose halves are known to mirror each other.
        Gossip.Settled settled = config.anchored() || rule != null ? null : totals.settledWith(link.to());
        if (stamped == null) {
            return new Gossip.Question(position, null, link.weight(), 0, settled);
        }
        Pose then = poseAt(stamped.reckoned(), axes);
        Vector direction = then.heading().rotate(stamped.sighting().direction());
        Double range = stamped.sighting().rangeMetres();
        return range == null
                ? new Gossip.Question(
                        then.position(), null, link.weightAlong(dimension, direction), ageSeconds, settled)
                : new Gossip.Question(then.position(), direction.times(range), link.weight(), ageSeconds, settled);
    }

    /** Where the law had the robot when dead reckoning read as given. */
    Pose poseAt(Pose reckoned, Rotation axes) {
        return odometry.rewind(new Pose(position, axes), reckoned);
    }

    /** Does the responder's half, and adds the law's answer to the reply, if it has one. */
    Reply answer(Reply reply, Gossip.Question question, Rotation axes, double nowSeconds) {
        Vector ours =
                poseAt(odometry.at(nowSeconds - question.ageSeconds()), axes).position();
        Gossip.Answer answer =
                rule == null ? answerByLaw(reply, question, ours) : answerByRule(rule, reply.to(), question, ours);
        messages += answer == null ? 0 : 1;
        return answer == null ? reply : reply.with(answer);
    }

    private Gossip.Answer answerByLaw(Reply reply, Gossip.Question question, Vector ours) {
        RobotBoot initiator = new RobotBoot(reply.to(), reply.toBoot());
        Gossip.Settled settled = question.settled();
        // Allowing for what the initiator still owes keeps a late half from being corrected twice.
        Vector theirs = settled == null
                ? question.estimate()
                : question.estimate().plus(totals.owedBy(initiator, settled, reply.boot()));
        Vector correction = correction(question, theirs, ours);
        position = tuning.law().asResponder(position, correction, leader);
        return new Gossip.Answer(ours, correction, settled == null ? null : totals.grant(initiator, correction), null);
    }

    private Gossip.@Nullable Answer answerByRule(UserRule own, String partner, Gossip.Question question, Vector ours) {
        Vector message = question.oneWay() == null ? own.message(ours, partner, false) : null;
        Vector offset = question.offset();
        position = own.update(
                tuning.law(),
                position,
                new RuleCalls.Meeting(
                        partner,
                        false,
                        ours,
                        requireNonNullElse(question.message(), question.estimate()),
                        offset == null ? null : offset.times(-1),
                        weightOf(question)),
                leader);
        return message == null
                ? null
                : new Gossip.Answer(
                        ours,
                        correction(question, question.estimate(), ours),
                        null,
                        message.equals(ours) ? null : message);
    }

    void hear(Reply reply, Gossip.Answer answer) {
        if (rule == null) {
            Vector due = answer.total() == null
                    ? answer.correction()
                    : totals.settle(new RobotBoot(reply.from(), reply.boot()), answer.total());
            position = tuning.law().asInitiator(position, due, leader);
            return;
        }
        Gossip.Question question = asked.remove(reply.seq());
        if (question != null) {
            position =
                    asInitiator(rule, reply.from(), question, requireNonNullElse(answer.message(), answer.estimate()));
        }
    }

    private Vector asInitiator(UserRule own, String partner, Gossip.Question question, Vector theirs) {
        return own.update(
                tuning.law(),
                position,
                new RuleCalls.Meeting(
                        partner, true, question.estimate(), theirs, question.offset(), weightOf(question)),
                leader);
    }

    private Vector correction(Gossip.Question question, Vector initiator, Vector responder) {
        return GossipLaw.correction(weightOf(question), initiator, responder, question.offset());
    }

    private Matrix weightOf(Gossip.Question question) {
        return question.weight() == null ? Matrix.identity(dimension) : question.weight();
    }

    boolean fits(Gossip.Question question) {
        return fits(question.estimate())
                && fits(question.offset())
                && (question.settled() == null || fits(question.settled().total()))
                && (question.weight() == null || question.weight().hasShape(dimension, dimension));
    }

    boolean fits(Gossip.Answer answer) {
        return fits(answer.estimate()) && fits(answer.correction()) && fits(answer.total());
    }

    private boolean fits(@Nullable Vector vector) {
        return vector == null || vector.dimension() == dimension;
    }

    Vector position() {
        return position;
    }

    Gains gains() {
        return tuning.gains();
    }

    /** How many it has sent since the latest start. Null unless it is the chosen estimator. */
    public @Nullable Long messages() {
        return chosen ? messages : null;
    }
}
