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
import java.util.Objects;
import java.util.Set;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Fusion for robots that move: a Kalman filter on each, updated two at a time. */
final class PairwiseFilter implements Estimator {
    /** Beyond this a heading is too uncertain to linearise about, and is set from the next sighting instead. */
    private static final double UNKNOWN_HEADING_RADIANS = 0.5;

    private static final double CLUE_STD_METRES = 0.05;
    private static final double MISREAD_METRES = 0.3;
    private static final int FIXES_TO_GIVE_IN = 5;
    private static final int SIGHTINGS_TO_BLAME_HEADING = 8;

    private final Briefing briefing;
    private final Rules rules;
    private final StateLayout layout;
    private final Trail trail;
    private final Envelopes envelopes;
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
        envelopes = new Envelopes(rules, layout);
        filter = new PoseFilter(rules, layout, briefing.prior(), random);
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
        double lasting = rules.sensing().sight().correlationSeconds();
        Double last = lasting == 0 ? null : usedSeconds.put(glimpse.target(), glimpse.takenSeconds());
        // Sightings whose errors are alike are together worth little more than one.
        double likeness = last == null ? 0 : StrictMath.exp(-Math.max(0.01, glimpse.takenSeconds() - last) / lasting);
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
        String basis = basis(call.boot(), call.seq());
        Inquiries.Open earlier = inquiries.earlier(glimpse);
        var open = new Inquiries.Open(
                earlier == null ? call.seq() : earlier.sighting(),
                glimpse,
                earlier == null ? inflation(glimpse) : earlier.inflation(),
                basis,
                filter.corrections(),
                call.nowSeconds());
        inquiries.ask(call.seq(), open);
        Fusion.Question question = envelopes.question(
                open.sighting(),
                ray(glimpse, open.inflation()),
                call.ageSeconds(),
                filter,
                filter.correlations().offer(peer, basis),
                isSupported(peer, call.nowSeconds()),
                scrutiny.isLost());
        return new Request(briefing.id(), peer, call.boot(), call.seq(), null, question, null);
    }

    private static String basis(String boot, long seq) {
        return boot + "/" + seq;
    }

    @Override
    public @Nullable Reply answer(Request request, String boot, double nowSeconds) {
        Fusion.Question question = request.fusion();
        Envelopes.Opened theirs = question == null ? null : envelopes.open(question);
        return question == null || theirs == null
                ? null
                : inquiries.answerOnce(
                        request, question.sighting(), () -> answer(request, question, theirs, boot, nowSeconds));
    }

    private Reply answer(
            Request request, Fusion.Question question, Envelopes.Opened theirs, String boot, double nowSeconds) {
        Matrix covariance = filter.covariance();
        Pose reckoned = trail.at(nowSeconds - question.ageSeconds());
        Vector seenAt = trail.rewind(pose(), reckoned).position();
        boolean supported = isSupported(request.from(), nowSeconds);
        Constraint constraint = Constraint.of(
                question.ray(),
                seenAt,
                layout,
                rules.sensing().sight(),
                vagueness(theirs.covariance()) + vagueness(covariance));
        var joint = new JointUpdate(
                constraint,
                theirs.covariance(),
                covariance,
                filter.correlations().crossWith(request.from(), theirs.factors()),
                layout.ofPoint(seenAt.minus(pose().position())));
        Evidence evidence = null;
        if (!lacksHeading(theirs.covariance())) {
            Matrix samples = joint.sampleResiduals(theirs.samples(), filter.samples(), random);
            if (!joint.weighing().isWorthless() && filter.update(joint.forTarget(samples))) {
                filter.confirm(request.from(), basis(request.boot(), request.seq()), joint.crossAfterwards());
                evidence = joint.forObserver(samples);
            }
            if (!joint.weighing().isOutlier()) {
                scrutiny.agree();
                doubt.agree(request.from(), nowSeconds);
            } else if (!ownsUp(question.lost())) {
                disagree(
                        Clue.seen(
                                request.from(),
                                nowSeconds,
                                reckoned.position(),
                                question.ray(),
                                clueStd(question.ray().origin(), seenAt)),
                        isCredible(question.supported(), question.lost()),
                        nowSeconds);
            }
        }
        scrutiny.seenBy(
                request.from(),
                !lacksHeading(theirs.covariance())
                        && !Objects.equals(question.lost(), true)
                        && !joint.weighing().isOutlier());
        Fusion.Answer answer = envelopes.answer(
                seenAt,
                supported,
                scrutiny.isLost(),
                constraint.residual().norm(),
                joint.weighing().surprise(),
                evidence,
                theirs.covariance());
        return new Reply(briefing.id(), request.from(), boot, request.boot(), request.seq(), null, answer, null);
    }

    @Override
    public boolean hear(Reply reply, double nowSeconds) {
        Fusion.Answer answer = reply.fusion();
        Evidence evidence = answer == null ? null : envelopes.evidence(answer);
        if (answer == null || !envelopes.fits(answer.position()) || (evidence == null && answer.evidence() != null)) {
            return false;
        }
        Inquiries.Open question = inquiries.close(reply);
        if (question == null) {
            return true;
        }
        take(reply.from(), question, evidence);
        if (lacksHeading(filter.covariance())) {
            findHeading(question.glimpse(), answer.position(), nowSeconds);
            return true;
        }
        if (Weighing.isOutlier(answer.surprise()) && ownsUp(answer.lost())) {
            return true;
        }
        scrutiny.note(reply.from(), answer.residualMetres(), Weighing.isOutlier(answer.surprise()));
        if (scrutiny.failingInARow() >= SIGHTINGS_TO_BLAME_HEADING
                && answer.supported()
                && doubt.isSupported("", nowSeconds)) {
            // Others see it where it thinks it is, and yet all that it sees is out of place.
            findHeading(question.glimpse(), answer.position(), nowSeconds);
        } else if (Weighing.isOutlier(answer.surprise())) {
            disagree(
                    Clue.seeing(question.glimpse(), answer.position(), clueStd(pose().position(), answer.position())),
                    isCredible(answer.supported(), answer.lost()),
                    nowSeconds);
        } else {
            doubt.agree(reply.from(), nowSeconds);
        }
        return true;
    }

    /** A peer that says that it is lost takes the blame for a disagreement, unless this robot is lost too. */
    private boolean ownsUp(@Nullable Boolean peerLost) {
        return Objects.equals(peerLost, true) && !scrutiny.isLost();
    }

    private boolean isCredible(boolean supported, @Nullable Boolean peerLost) {
        return !Objects.equals(peerLost, true) && (supported || scrutiny.isLost());
    }

    private void take(String peer, Inquiries.Open question, @Nullable Evidence evidence) {
        Matrix factor = filter.correlations().factor(peer, question.basis());
        filter.correlations().withdraw(peer, question.basis());
        if (evidence == null || factor == null) {
            return;
        }
        // Whatever has been corrected since the question must not be corrected again.
        Vector residual = evidence.residual()
                .minus(evidence.jacobian().times(filter.corrections().minus(question.corrections())));
        filter.update(new Evidence(residual, evidence.jacobian(), evidence.noise(), evidence.samples()));
        filter.confirm(peer, question.basis(), factor);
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
        double variance = 0;
        for (int axis = 0; axis < rules.dimension(); axis++) {
            variance += covariance.get(axis, axis);
        }
        return Math.sqrt(variance);
    }

    private double clueStd(Vector observer, Vector target) {
        double range = observer.distanceTo(target);
        return CLUE_STD_METRES
                + rules.sensing().sight().rangeStdMetres(range)
                + rules.sensing().sight().bearingNoiseRadians() * range;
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
