package covey.estimation.gossip;

import static java.util.Objects.requireNonNullElse;

import covey.device.Motion;
import covey.estimation.ErrorSamples;
import covey.estimation.InnovationStatistics;
import covey.estimation.LandmarkMap;
import covey.estimation.Odometry;
import covey.estimation.PoseEstimator;
import covey.estimation.RecentMap;
import covey.estimation.RobotBoot;
import covey.estimation.StampedSighting;
import covey.fleet.Prior;
import covey.fleet.RobotConfig;
import covey.fleet.Rules;
import covey.fleet.Sensing;
import covey.fleet.Tuning;
import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import covey.law.GossipLaw;
import covey.law.OdometryNoise;
import covey.law.UserRule;
import covey.message.Estimate;
import covey.message.Gossip;
import covey.message.Reply;
import covey.message.Request;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The paper's estimator, with a heading that sightings correct where robots share no axes. */
public final class RandomizedGossip implements PoseEstimator {
    /** A heading cannot be read off a neighbour that is thought to be this close. */
    private static final double LEAST_BASELINE_METRES = 0.1;
    /**
     * Gossip keeps no uncertainty, so a residual beyond this, plus a share of the range, is an outlier. That is about five
     * times a real camera's errors. Dead reckoning widens the gate, so that it cannot lock a drifted estimate out.
     */
    private static final double GATE_METRES = 0.15;

    private static final double GATE_SHARE = 0.15;

    private static final double GATE_STDS = 5;

    /** What is left of a pose's error where sightings are many. */
    private static final double SETTLED_STD_METRES = 0.06;

    private static final double SETTLED_STD_RADIANS = 0.06;

    /** A sighting's error grows with its range, so a landmark beyond this weighs by the inverse square. */
    private static final double FULL_WEIGHT_METRES = 1;

    private record SentSighting(long seq, StampedSighting stamped) {}

    private final RobotConfig config;
    private final Rules rules;
    private final @Nullable UserRule rule;
    /** What a rule is to be told of each exchange, once its reply has come. */
    private final Map<Long, Gossip.Question> asked = new RecentMap<>();

    private GossipLaw law;
    private final Odometry odometry;

    private final CorrectionTotals totals;
    private final HeadingCorrection heading;
    private final ReckoningError drift;
    private final UsualResiduals usual = new UsualResiduals();
    private final InnovationStatistics statistics = new InnovationStatistics();

    /** Points keep the paper's law exactly. Robots that believe their priors only leave out misread tags. */
    private final boolean checked;

    /** With wheels and a gyro, dead reckoning drifts more slowly than a lens's lasting errors would drag it. */
    private final boolean reckonsWell;

    private final Map<String, SentSighting> sent = new RecentMap<>();
    private Pose pose;

    private @Nullable Vector leader;

    public RandomizedGossip(RobotConfig config, Odometry odometry, @Nullable UserRule rule) {
        this.rule = rule;
        this.config = config;
        this.odometry = odometry;
        rules = config.rules();
        law = config.law();
        checked = rules.hasWheels() && !config.believesPrior();
        reckonsWell = rules.hasWheels() && rules.sensing().heading().source() == Sensing.HeadingSource.GYRO;
        totals = new CorrectionTotals(law.step(), rules.dimension());
        heading = checked && rules.sensing().heading().source() == Sensing.HeadingSource.NONE
                ? new HeadingFilter(rules)
                : new HeadingGain(rules.gains().heading(), reckonsWell);
        drift = new ReckoningError(rules, heading);
        pose = config.prior().pose();
        leader = rules.leader();
    }

    @Override
    public void retune(Tuning tuning) {
        law = tuning.law();
        totals.setStep(law.step());
        heading.retune(tuning.gains().heading());
    }

    @Override
    public void move(Motion motion, double seconds) {
        double headingNoise = 0;
        if (rules.hasWheels()) {
            double metres = motion.pathMetres().norm();
            OdometryNoise noise = OdometryNoise.of(rules, metres, motion.turnRadians(), seconds, 0, 0);
            drift.move(metres, noise);
            headingNoise = noise.heading();
        }
        pose = pose.advanced(motion.pathMetres(), heading.move(motion, seconds, headingNoise));
    }

    @Override
    public void face(Rotation compass) {
        pose = pose.turned(heading.face(compass.minus(pose.heading()).radians()));
    }

    @Override
    public void fix(Vector position) {
        drift.correctPosition(1);
        placeAt(position);
    }

    @Override
    public boolean see(StampedSighting stamped, LandmarkMap.@Nullable Place landmark) {
        return landmark == null && rules.isLandmark(stamped.target());
    }

    /** It learns none of a lens's errors, so a sighting counts as three times as noisy as it is. */
    @Override
    public LandmarkMap.@Nullable Place placeOf(StampedSighting stamped) {
        Vector offset = stamped.sighting().offset();
        return offset == null
                ? null
                : new LandmarkMap.Place(
                        odometry.rewind(pose, stamped.reckoned()).toOuter(offset),
                        3 * rules.sensing().sight().rangeStdMetres(offset.norm()) + 0.001,
                        Matrix.zero(rules.dimension(), ErrorSamples.SIZE));
    }

    @Override
    public void restart(Pose found, Matrix covariance) {
        pose = found;
        drift.correctPosition(1);
        heading.restart();
        sent.clear();
        asked.clear();
    }

    private boolean isOutlier(String partner, double metres, double rangeMetres, double nowSeconds) {
        return config.believesPrior()
                ? usual.isMisread(partner, metres, gateMetres(rangeMetres), nowSeconds)
                : isOutlier(metres, rangeMetres);
    }

    private boolean isOutlier(double metres, double rangeMetres) {
        return checked && metres > gateMetres(rangeMetres);
    }

    private double gateMetres(double rangeMetres) {
        return StrictMath.hypot(GATE_METRES + GATE_SHARE * rangeMetres, GATE_STDS * drift.stdMetresAt(rangeMetres));
    }

    @Override
    public Prior prediction() {
        return new Prior(
                pose,
                StrictMath.hypot(SETTLED_STD_METRES + totals().residualMetres(), drift.stdMetres()),
                StrictMath.hypot(SETTLED_STD_RADIANS, Math.sqrt(heading.variance())));
    }

    /** With a heading sensor it grows so slowly that the margins' fixed allowance covers it. */
    @Override
    public double reckoningStdMetres() {
        return heading instanceof HeadingFilter ? drift.stdMetres() : 0;
    }

    @Override
    public boolean isChecked() {
        return checked;
    }

    @Override
    public @Nullable PeerSighting sightingIn(Request request) {
        Gossip.Question question = request.gossip();
        Vector offset = question == null ? null : question.offset();
        return question == null || offset == null || !fits(question)
                ? null
                : new PeerSighting(
                        question.estimate(),
                        new Sighting(request.to(), offset.unit(), offset.norm(), question.ageSeconds()));
    }

    @Override
    public @Nullable Innovation innovationIn(Reply reply, double rangeMetres) {
        Gossip.Answer answer = reply.gossip();
        if (answer == null) {
            return null;
        }
        double metres =
                requireNonNullElse(answer.rejectedMetres(), answer.correction().norm());
        double stds = GATE_STDS * metres / gateMetres(rangeMetres);
        return new Innovation(answer.estimate(), metres, stds * stds);
    }

    @Override
    public void follow(Vector state) {
        leader = state;
    }

    @Override
    public void meet(Initiation call, LandmarkMap.Place place) {
        Vector landmark = place.position();
        Gossip.Question question = question(call);
        Vector correction = correction(question, question.estimate(), landmark);
        boolean outlier = isOutlier(
                call.link().to(), correction.norm(), question.estimate().distanceTo(landmark), call.nowSeconds());
        statistics.note(correction.norm(), outlier);
        if (outlier) {
            return;
        }
        if (call.sighting() != null) {
            correctHeading(call.sighting(), landmark);
        }
        double farness = question.estimate().distanceTo(landmark) / FULL_WEIGHT_METRES;
        double share = reckonsWell ? Math.min(1, 1 / (farness * farness)) : 1;
        placeAt(
                rule == null
                        ? law.asInitiator(pose.position(), correction.times(share), leader)
                        : rule.update(
                                law,
                                pose.position(),
                                new UserRule.Meeting(
                                        call.link().to(),
                                        question.estimate(),
                                        landmark,
                                        question.offset(),
                                        weightOf(question).times(share)),
                                leader));
        drift.correctPosition(law.step() * share);
    }

    @Override
    public Request ask(Initiation call) {
        if (call.sighting() != null) {
            sent.put(call.link().to(), new SentSighting(call.seq(), call.sighting()));
        }
        Gossip.Question question = question(call);
        if (rule != null) {
            asked.put(call.seq(), question);
        }
        return new Request(config.id(), call.link().to(), call.boot(), call.seq(), question, null, null);
    }

    private Gossip.Question question(Initiation call) {
        // Totals make good a lost half only of a law whose halves are known to mirror each other.
        Gossip.Settled settled = config.anchored() || rule != null
                ? null
                : totals.settledWith(call.link().to());
        StampedSighting stamped = call.sighting();
        if (stamped == null) {
            return new Gossip.Question(pose.position(), null, call.link().weight(), 0, settled);
        }
        Pose then = odometry.rewind(pose, stamped.reckoned());
        Vector direction = then.heading().rotate(stamped.sighting().direction());
        Double range = stamped.sighting().rangeMetres();
        return range == null
                ? new Gossip.Question(
                        then.position(),
                        null,
                        call.link().weightAlong(rules.dimension(), direction),
                        call.ageSeconds(),
                        settled)
                : new Gossip.Question(
                        then.position(), direction.times(range), call.link().weight(), call.ageSeconds(), settled);
    }

    @Override
    public @Nullable Reply answer(Request request, String boot, double nowSeconds) {
        Gossip.Question question = request.gossip();
        if (question == null || !fits(question)) {
            return null;
        }
        RobotBoot initiator = new RobotBoot(request.from(), request.boot());
        Gossip.Settled settled = question.settled();
        // Allowing for what the initiator still owes keeps a late half from being corrected twice.
        Vector theirs = settled == null
                ? question.estimate()
                : question.estimate().plus(totals.owedBy(initiator, settled, boot));
        Vector ours = odometry.rewind(pose, odometry.at(nowSeconds - question.ageSeconds()))
                .position();
        Vector correction = correction(question, theirs, ours);
        boolean outlier = isOutlier(request.from(), correction.norm(), theirs.distanceTo(ours), nowSeconds);
        drift.correctByNeighbour(outlier ? 0 : law.step());
        Vector applied = outlier ? Vector.zero(rules.dimension()) : correction;
        Vector offset = question.offset();
        placeAt(
                rule == null || outlier
                        ? law.asResponder(pose.position(), applied, leader)
                        : rule.update(
                                law,
                                pose.position(),
                                new UserRule.Meeting(
                                        request.from(),
                                        ours,
                                        theirs,
                                        offset == null ? null : offset.times(-1),
                                        weightOf(question)),
                                leader));
        var answer = new Gossip.Answer(
                ours,
                applied,
                settled == null ? null : totals.grant(initiator, applied),
                outlier ? correction.norm() : null);
        return new Reply(config.id(), request.from(), boot, request.boot(), request.seq(), answer, null, null);
    }

    private Vector correction(Gossip.Question question, Vector initiator, Vector responder) {
        return GossipLaw.correction(weightOf(question), initiator, responder, question.offset());
    }

    private Matrix weightOf(Gossip.Question question) {
        return question.weight() == null ? Matrix.identity(rules.dimension()) : question.weight();
    }

    @Override
    public boolean hear(Reply reply, double nowSeconds) {
        Gossip.Answer answer = reply.gossip();
        if (answer == null || !fits(answer.estimate()) || !fits(answer.correction()) || !fits(answer.total())) {
            return false;
        }
        SentSighting last = sent.get(reply.from());
        if (last != null && last.seq == reply.seq()) {
            double metres = requireNonNullElse(
                    answer.rejectedMetres(), answer.correction().norm());
            statistics.note(metres, answer.rejectedMetres() != null);
            usual.note(metres);
            drift.correctByNeighbour(answer.rejectedMetres() == null ? law.step() : 0);
            // The responder's gate knows nothing of this robot's drift.
            if (answer.rejectedMetres() == null
                    || !isOutlier(metres, pose.position().distanceTo(answer.estimate()))) {
                correctHeading(last.stamped, answer.estimate());
            }
        }
        if (rule != null) {
            Gossip.Question question = asked.remove(reply.seq());
            if (question != null && answer.rejectedMetres() == null) {
                placeAt(rule.update(
                        law,
                        pose.position(),
                        new UserRule.Meeting(
                                reply.from(),
                                question.estimate(),
                                answer.estimate(),
                                question.offset(),
                                weightOf(question)),
                        leader));
            }
            return true;
        }
        Vector due = answer.total() == null
                ? answer.correction()
                : totals.settle(new RobotBoot(reply.from(), reply.boot()), answer.total());
        placeAt(law.asInitiator(pose.position(), due, leader));
        return true;
    }

    private void correctHeading(StampedSighting stamped, Vector target) {
        if (!rules.sensing().ownFrame()) {
            return;
        }
        Vector expected =
                odometry.rewind(pose, stamped.reckoned()).toOwn(target).resized(2);
        // While the places are far out, a bearing that disagrees says nothing of a heading that a gyro keeps.
        if (expected.norm() >= LEAST_BASELINE_METRES && !(config.believesPrior() && reckonsWell)) {
            double offRadians = Rotation.toward(expected)
                    .minus(Rotation.toward(stamped.sighting().direction().resized(2)))
                    .radians();
            pose = pose.turned(heading.see(offRadians, expected.norm()));
        }
    }

    private boolean fits(Gossip.Question question) {
        return fits(question.estimate())
                && fits(question.offset())
                && (question.settled() == null || fits(question.settled().total()))
                && (question.weight() == null || question.weight().hasShape(rules.dimension(), rules.dimension()));
    }

    private boolean fits(@Nullable Vector vector) {
        return vector == null || vector.dimension() == rules.dimension();
    }

    private void placeAt(Vector position) {
        pose = new Pose(position, pose.heading());
    }

    @Override
    public Pose pose() {
        return pose;
    }

    @Override
    public Estimate estimate() {
        return new Estimate(pose.position(), pose.heading().radians(), null, null, totals().residualMetres());
    }

    @Override
    public InnovationStatistics.Totals totals() {
        return statistics.totals();
    }
}
