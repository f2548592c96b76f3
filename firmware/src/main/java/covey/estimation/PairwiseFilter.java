package covey.estimation;

import static java.util.Objects.requireNonNull;

import covey.device.Motion;
import covey.fleet.Briefing;
import covey.fleet.Prior;
import covey.fleet.Rules;
import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.message.Estimate;
import covey.message.Fusion;
import covey.message.Reply;
import covey.message.Request;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Fusion for robots that move: a Kalman filter on each, updated two at a time. */
final class PairwiseFilter implements Estimator {
    /** Beyond this a heading is too uncertain to linearise about, and is set from the next sighting instead. */
    private static final double UNKNOWN_HEADING_RADIANS = 0.5;

    private static final double CLUE_STD_METRES = 0.05;
    private static final double MISREAD_METRES = 0.3;
    private static final int FIXES_TO_GIVE_IN = 5;

    private final Briefing briefing;
    private final Rules rules;
    private final StateLayout layout;
    private final Trail trail;
    private final Correlations correlations;
    private final PoseFilter filter;
    private final Doubt doubt;
    private final Scrutiny scrutiny = new Scrutiny();
    private final Inquiries inquiries = new Inquiries();
    private final RandomGenerator random;
    private final Map<String, Double> usedSeconds = new Recent<>();
    private final Set<String> provenLandmarks = new HashSet<>();
    private int refusedFixes;
    private int refusedHeadings;

    PairwiseFilter(Briefing briefing, Trail trail, RandomGenerator random) {
        this.random = random;
        this.briefing = briefing;
        this.trail = trail;
        rules = briefing.rules();
        layout = StateLayout.of(rules);
        correlations = new Correlations(layout.size());
        filter = new PoseFilter(rules, layout, briefing.prior(), correlations, random);
        doubt = new Doubt(rules.sensing().ownFrame());
    }

    @Override
    public void move(Motion motion, double seconds) {
        filter.move(motion, seconds);
    }

    @Override
    public void face(Rotation heading) {
        double std = rules.sensing().heading().noiseRadians() + MotionModel.CERTAIN;
        refusedHeadings = filter.measure(
                                Vector.of(heading.minus(pose().heading()).radians()),
                                Matrix.ofRows(Vector.axis(layout.size(), layout.heading())),
                                Matrix.diagonal(std * std))
                        .isOutlier()
                ? refusedHeadings + 1
                : 0;
        if (refusedHeadings >= FIXES_TO_GIVE_IN) {
            restart(new Pose(pose().position(), heading), estimate().stdMetres(), std);
        }
    }

    @Override
    public void fix(Vector position) {
        double std = Math.max(0.001, rules.sensing().fixNoiseMetres());
        refusedFixes = filter.measure(
                                position.minus(pose().position()),
                                layout.ofPoint(Vector.zero(rules.dimension())),
                                Matrix.identity(rules.dimension()).times(std * std))
                        .isOutlier()
                ? refusedFixes + 1
                : 0;
        if (refusedFixes >= FIXES_TO_GIVE_IN) {
            restart(new Pose(position, pose().heading()), std, rules.sensing().ownFrame() ? 1 : 0);
        }
    }

    private void restart(Pose pose, double stdMetres, double stdRadians) {
        restart(new Prior(pose, stdMetres, stdRadians), pose.position());
    }

    private void restart(Prior prior, Vector pivot) {
        filter.restart(prior, pivot);
        inquiries.forgetQuestions();
    }

    /** A landmark needs no exchange, so it is used at once. */
    @Override
    public boolean see(Glimpse glimpse, double nowSeconds) {
        Vector landmark = rules.landmarks().get(glimpse.target());
        if (landmark == null) {
            return false;
        }
        if (lacksHeading(filter.covariance())) {
            findHeading(glimpse, landmark, nowSeconds);
            return true;
        }
        Fusion.Ray ray = ray(glimpse, inflation(glimpse));
        Constraint constraint =
                Constraint.of(ray, landmark, layout, rules.sensing().sight(), vagueness(filter.covariance()));
        boolean outlier = filter.measure(constraint.residual(), constraint.observer(), constraint.noise())
                .isOutlier();
        scrutiny.note(glimpse.target(), constraint.residual().norm(), outlier);
        if (!outlier) {
            provenLandmarks.add(glimpse.target());
            doubt.agree(glimpse.target(), nowSeconds);
        } else if (!isAnotherLandmark(ray, glimpse.target())) {
            disagree(
                    Clue.seeing(glimpse, landmark, clueStd(ray.origin(), landmark)),
                    provenLandmarks.contains(glimpse.target()) || scrutiny.agreements() == 0,
                    nowSeconds);
        }
        return true;
    }

    /** A misread or swapped tag says nothing against the estimate. */
    private boolean isAnotherLandmark(Fusion.Ray ray, String named) {
        Double range = ray.rangeMetres();
        return range != null
                && rules.landmarks().entrySet().stream()
                        .anyMatch(other -> !other.getKey().equals(named)
                                && !provenLandmarks.contains(named)
                                && other.getValue().distanceTo(ray.origin().plusScaled(range, ray.direction()))
                                        < MISREAD_METRES);
    }

    @Override
    public void meet(Call call, Vector landmark) {
        see(requireNonNull(call.glimpse()), call.nowSeconds());
    }

    private Fusion.Ray ray(Glimpse glimpse, double inflation) {
        return filter.ray(trail.rewind(pose(), glimpse.reckoned()), glimpse.sighting(), inflation);
    }

    private double inflation(Glimpse glimpse) {
        Double last = usedSeconds.put(glimpse.target(), glimpse.takenSeconds());
        double lasting = rules.sensing().sight().correlationSeconds();
        // Sightings whose errors are alike are together worth little more than one.
        double likeness = last == null || lasting == 0
                ? 0
                : StrictMath.exp(-Math.max(0.01, glimpse.takenSeconds() - last) / lasting);
        return (1 + likeness) / (1 - likeness);
    }

    @Override
    public @Nullable Glimpse unanswered(double nowSeconds) {
        return inquiries.overdue(nowSeconds);
    }

    @Override
    public Request ask(Call call) {
        Glimpse glimpse = requireNonNull(call.glimpse());
        String peer = call.link().to();
        String basis = basis(briefing.id(), call.boot(), call.seq());
        Inquiries.Open earlier = inquiries.earlier(glimpse);
        var open = new Inquiries.Open(
                earlier == null ? call.seq() : earlier.sighting(),
                glimpse,
                earlier == null ? inflation(glimpse) : earlier.inflation(),
                basis,
                filter.corrections(),
                call.nowSeconds());
        inquiries.ask(call.seq(), open);
        var question = new Fusion.Question(
                open.sighting(),
                ray(glimpse, open.inflation()),
                call.ageSeconds(),
                filter.covariance(),
                Ensemble.rounded(filter.samples()),
                correlations.offer(peer, basis),
                isSupported(peer, call.nowSeconds()));
        return new Request(briefing.id(), peer, call.boot(), call.seq(), null, question, null);
    }

    private static String basis(String initiator, String boot, long seq) {
        return initiator + "/" + boot + "/" + seq;
    }

    @Override
    public @Nullable Reply answer(Request request, String boot, double nowSeconds) {
        Fusion.Question question = request.fusion();
        return question == null || !fits(question)
                ? null
                : inquiries.answerOnce(request, question.sighting(), () -> answer(request, question, boot, nowSeconds));
    }

    private Reply answer(Request request, Fusion.Question question, String boot, double nowSeconds) {
        Pose reckoned = trail.at(nowSeconds - question.ageSeconds());
        Vector seenAt = trail.rewind(pose(), reckoned).position();
        boolean supported = isSupported(request.from(), nowSeconds);
        Constraint constraint = Constraint.of(
                question.ray(),
                seenAt,
                layout,
                rules.sensing().sight(),
                vagueness(question.covariance()) + vagueness(filter.covariance()));
        var joint = new JointUpdate(
                constraint,
                question.covariance(),
                filter.covariance(),
                correlations.crossWith(request.from(), question.factors()),
                layout.ofPoint(seenAt.minus(pose().position())));
        Fusion.Evidence evidence = null;
        if (!lacksHeading(question.covariance())) {
            Matrix samples = joint.sampleResiduals(question.samples(), filter.samples(), random);
            Matrix shear = joint.weighing().isWorthless() ? null : filter.update(joint.forTarget(samples));
            if (shear != null) {
                correlations.confirm(
                        request.from(),
                        basis(request.from(), request.boot(), request.seq()),
                        shear.times(joint.crossAfterwards()));
                evidence = joint.forObserver(samples);
            }
            if (joint.weighing().isOutlier()) {
                disagree(
                        Clue.seen(
                                request.from(),
                                nowSeconds,
                                reckoned.position(),
                                question.ray(),
                                clueStd(question.ray().origin(), seenAt)),
                        question.supported(),
                        nowSeconds);
            } else {
                scrutiny.agree();
                doubt.agree(request.from(), nowSeconds);
            }
        }
        var answer = new Fusion.Answer(
                seenAt,
                supported,
                constraint.residual().norm(),
                joint.weighing().surprise(),
                evidence);
        return new Reply(briefing.id(), request.from(), boot, request.boot(), request.seq(), null, answer, null);
    }

    @Override
    public boolean hear(Reply reply, double nowSeconds) {
        Fusion.Answer answer = reply.fusion();
        if (answer == null || !fits(answer)) {
            return false;
        }
        Inquiries.Open question = inquiries.close(reply);
        if (question == null) {
            return true;
        }
        take(reply.from(), question, answer.evidence());
        if (lacksHeading(filter.covariance())) {
            findHeading(question.glimpse(), answer.position(), nowSeconds);
            return true;
        }
        scrutiny.note(reply.from(), answer.residualMetres(), Weighing.isOutlier(answer.surprise()));
        if (Weighing.isOutlier(answer.surprise())) {
            disagree(
                    Clue.seeing(question.glimpse(), answer.position(), clueStd(pose().position(), answer.position())),
                    answer.supported(),
                    nowSeconds);
        } else {
            doubt.agree(reply.from(), nowSeconds);
        }
        return true;
    }

    private void take(String peer, Inquiries.Open question, Fusion.@Nullable Evidence evidence) {
        Matrix factor = correlations.factor(peer, question.basis());
        correlations.withdraw(peer, question.basis());
        if (evidence == null || factor == null) {
            return;
        }
        // Whatever has been corrected since the question must not be corrected again.
        Vector residual = evidence.residual()
                .minus(evidence.jacobian().times(filter.corrections().minus(question.corrections())));
        Matrix shear =
                filter.update(new Fusion.Evidence(residual, evidence.jacobian(), evidence.noise(), evidence.samples()));
        correlations.confirm(peer, question.basis(), shear == null ? factor : shear.times(factor));
    }

    private void disagree(Clue clue, boolean credible, double nowSeconds) {
        doubt.disagree(clue, credible, nowSeconds);

        Refit refit = doubt.verdict(trail.frameOf(pose()), rules.landmarks()::containsKey, nowSeconds);
        if (refit != null) {
            scrutiny.relocate();
            Pose found = refit.frame().then(trail.latest());
            restart(
                    new Prior(found, refit.stdMetres(), refit.stdRadians()),
                    refit.witnesses().isEmpty() ? found.position() : refit.pivot());
        }
    }

    private void findHeading(Glimpse glimpse, Vector target, double nowSeconds) {
        Pose then = trail.rewind(pose(), glimpse.reckoned());
        Vector expected = then.toOwn(target).resized(2);
        double stdMetres = vagueness(filter.covariance());
        Double range = glimpse.sighting().rangeMetres();
        if (stdMetres < UNKNOWN_HEADING_RADIANS / 2 * expected.norm()
                && (range == null
                        || Math.abs(range - target.distanceTo(then.position()))
                                < 3 * (stdMetres + clueStd(then.position(), target)))) {
            Pose turned = then.turned(Rotation.toward(expected)
                    .minus(Rotation.toward(glimpse.sighting().direction().resized(2)))
                    .radians());
            restart(
                    turned.then(trail.latest().relativeTo(glimpse.reckoned())),
                    stdMetres,
                    (stdMetres + CLUE_STD_METRES) / expected.norm());
        } else {
            disagree(Clue.seeing(glimpse, target, clueStd(then.position(), target)), true, nowSeconds);
        }
    }

    private boolean isSupported(String peer, double nowSeconds) {
        return briefing.beacon() || doubt.isSupported(peer, nowSeconds);
    }

    private boolean lacksHeading(Matrix covariance) {
        return covariance.get(layout.heading(), layout.heading()) > UNKNOWN_HEADING_RADIANS * UNKNOWN_HEADING_RADIANS;
    }

    private double vagueness(Matrix covariance) {
        return Math.sqrt(
                covariance.block(0, 0, rules.dimension(), rules.dimension()).trace());
    }

    private double clueStd(Vector observer, Vector target) {
        double range = observer.distanceTo(target);
        return CLUE_STD_METRES
                + rules.sensing().sight().rangeStdMetres(range)
                + rules.sensing().sight().bearingNoiseRadians() * range;
    }

    private boolean fits(Fusion.Question question) {
        Fusion.Ray ray = question.ray();
        return Stream.of(ray.origin(), ray.direction(), ray.position())
                        .allMatch(vector -> vector.dimension() == rules.dimension())
                && ray.inflation() >= 1
                && question.covariance().hasShape(layout.size(), layout.size())
                && question.covariance().isPositiveDefinite()
                && question.samples().hasShape(layout.size(), Ensemble.SIZE)
                && question.factors().stream()
                        .allMatch(factor -> factor.matrix().hasShape(layout.size(), layout.size()));
    }

    private boolean fits(Fusion.Answer answer) {
        Fusion.Evidence evidence = answer.evidence();
        int rows = evidence == null ? 0 : evidence.residual().dimension();
        return answer.position().dimension() == rules.dimension()
                && (evidence == null
                        || (evidence.jacobian().hasShape(rows, layout.size())
                                && evidence.noise().hasShape(rows, rows)
                                && evidence.samples().hasShape(rows, Ensemble.SIZE)));
    }

    @Override
    public void follow(Vector leader) {}

    @Override
    public Pose pose() {
        return filter.pose();
    }

    @Override
    public Scrutiny scrutiny() {
        return scrutiny;
    }

    @Override
    public Estimate estimate() {
        return filter.estimate(scrutiny.residualMetres());
    }
}
