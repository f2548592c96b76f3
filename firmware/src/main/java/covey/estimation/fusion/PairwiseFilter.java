package covey.estimation.fusion;

import static java.util.Objects.requireNonNull;

import covey.device.Motion;
import covey.estimation.Call;
import covey.estimation.ErrorSamples;
import covey.estimation.Estimator;
import covey.estimation.Glimpse;
import covey.estimation.LandmarkMap;
import covey.estimation.Recent;
import covey.estimation.Scrutiny;
import covey.estimation.Trail;
import covey.fleet.Briefing;
import covey.fleet.Prior;
import covey.fleet.Rules;
import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.input.Numbers;
import covey.measurement.Heading;
import covey.measurement.Position;
import covey.message.Estimate;
import covey.message.Fusion;
import covey.message.Reply;
import covey.message.Request;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Fusion for robots that move: a Kalman filter on each, updated two at a time. */
public final class PairwiseFilter implements Estimator {

    /** Beyond this a heading is too uncertain to linearize about, and is set from the next sighting instead. */
    private static final double UNKNOWN_HEADING_RADIANS = 0.5;

    private static final int OUTLIERS_TO_RESTART = 5;

    /** A landmark's error is the same in every sighting of it, so each is weighed as one of this many that share it. */
    private static final double SIGHTINGS_PER_LANDMARK = 20;

    private final Briefing briefing;
    private final Rules rules;
    private final StateLayout layout;
    private final Trail trail;
    private final FusionCodec codec;
    private final PoseFilter filter;
    private final LandmarkMap landmarks;
    private final Scrutiny scrutiny = new Scrutiny();
    private final PendingRequests pending = new PendingRequests();
    private final RandomGenerator random;
    private final Map<String, Double> usedSeconds = new Recent<>();
    private int rejectedHeadings;
    private int rejectedFixes;

    public PairwiseFilter(Briefing briefing, Trail trail, LandmarkMap landmarks, RandomGenerator random) {
        this.landmarks = landmarks;
        this.random = random;
        this.briefing = briefing;
        this.trail = trail;
        rules = briefing.rules();
        layout = StateLayout.of(rules);
        codec = new FusionCodec(rules, layout);
        filter = new PoseFilter(rules, layout, briefing.prior(), random);
    }

    @Override
    public void move(Motion motion, double seconds) {
        filter.move(motion, seconds);
    }

    @Override
    public void face(Rotation heading) {
        double std = rules.sensing().heading().noiseRadians() + MotionModel.LEAST_STD;
        RobustWeight weight = filter.measure(new Heading(heading, std));
        rejectedHeadings = weight.isOutlier() ? rejectedHeadings + 1 : 0;
        if (rejectedHeadings >= OUTLIERS_TO_RESTART) {
            restart(new Prior(new Pose(pose().position(), heading), estimate().stdMetres(), std));
        }
    }

    @Override
    public void fix(Vector position) {
        double std = Math.max(0.001, rules.sensing().fixNoiseMetres());
        RobustWeight weight = filter.measure(new Position(position, std));
        rejectedFixes = weight.isOutlier() ? rejectedFixes + 1 : 0;
        if (rejectedFixes >= OUTLIERS_TO_RESTART) {
            restart(new Prior(
                    new Pose(position, pose().heading()), std, rules.sensing().ownFrame() ? 1 : 0));
        }
    }

    @Override
    public void restart(Prior prior) {
        filter.restart(prior);
        pending.forgetQuestions();
    }

    /** A landmark needs no exchange, so it is used at once. */
    @Override
    public boolean see(Glimpse glimpse, double nowSeconds) {
        if (!rules.isLandmark(glimpse.target())) {
            return false;
        }
        LandmarkMap.Place place = landmarks.placeOf(glimpse.target());
        if (lacksHeading(filter.covariance())) {
            if (place != null) {
                findHeading(glimpse, place.position());
            }
            return true;
        }
        Fusion.Ray ray = ray(glimpse, inflation(glimpse));
        if (glimpse.sighting().hasBearing() && landmarks.wantsSurvey(glimpse.sighting())) {
            survey(glimpse.target(), ray, nowSeconds);
        }
        if (place != null) {
            SightingModel sighting = SightingModel.of(
                    ray,
                    place.position(),
                    layout,
                    rules.sensing().sight(),
                    layout.positionStdMetres(filter.covariance()));
            boolean outlier = filter.measureLandmark(sighting, place, SIGHTINGS_PER_LANDMARK)
                    .isOutlier();
            scrutiny.note(glimpse.target(), sighting.residual().norm(), outlier);
            if (landmarks.confirm(glimpse.target(), outlier) || scrutiny.agreements() == 0) {
                vote(glimpse.target(), true, outlier, nowSeconds);
            }
        }
        return true;
    }

    private void survey(String landmark, Fusion.Ray ray, double nowSeconds) {
        Vector point = ray.origin().plusScaled(requireNonNull(ray.rangeMetres()), ray.direction());
        SightingModel sighting =
                SightingModel.of(ray, point, layout, rules.sensing().sight(), 0);
        landmarks.survey(
                landmark,
                point,
                sighting.noise().trace() / 2,
                sighting.alongSharedAxes(
                        sighting.observer().times(filter.samples()).plus(ErrorSamples.draw(sighting.noise(), random))),
                nowSeconds);
    }

    /** A robot that cannot turn to look, and so cannot locate, widens its covariance when outvoted, until it accepts sightings again. */
    private void vote(String source, boolean own, boolean outlier, double nowSeconds) {
        scrutiny.vote(source, own, outlier, nowSeconds);
        if (briefing.peers() == null && scrutiny.isOutvoted(nowSeconds)) {
            scrutiny.countRelocation();
            scrutiny.restart(false);
            restart(new Prior(
                    pose(),
                    Math.max(0.1, scrutiny.outlierMetres()),
                    rules.sensing().ownFrame() ? 0.9 * UNKNOWN_HEADING_RADIANS : 0));
        }
    }

    /** Sets the heading from one sighting of a known place, if the position is good enough for that. */
    private void findHeading(Glimpse glimpse, Vector target) {
        Pose then = trail.rewind(pose(), glimpse.reckoned());
        Vector expected = then.toOwn(target).resized(2);
        double stdMetres = layout.positionStdMetres(filter.covariance());
        if (glimpse.sighting().hasBearing() && stdMetres < UNKNOWN_HEADING_RADIANS / 2 * expected.norm()) {
            double offRadians = Rotation.toward(expected)
                    .minus(Rotation.toward(glimpse.sighting().direction().resized(2)))
                    .radians();
            restart(new Prior(pose().turned(offRadians), stdMetres, UNKNOWN_HEADING_RADIANS / 2));
        }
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
        double correlation =
                last == null ? 0 : StrictMath.exp(-Math.max(0.01, glimpse.takenSeconds() - last) / lasting);
        return (1 + correlation) / (1 - correlation);
    }

    @Override
    public @Nullable Glimpse unanswered(double nowSeconds) {
        return pending.overdue(nowSeconds);
    }

    @Override
    public Request ask(Call call) {
        Glimpse glimpse = requireNonNull(call.glimpse());
        String peer = call.link().to();
        String basis = basis(call.boot(), call.seq());
        PendingRequests.Pending earlier = pending.earlier(glimpse);
        var open = new PendingRequests.Pending(
                earlier == null ? call.seq() : earlier.sighting(),
                glimpse,
                earlier == null ? inflation(glimpse) : earlier.inflation(),
                basis,
                filter.corrected(),
                call.nowSeconds());
        pending.ask(call.seq(), open);
        Fusion.Question question = codec.question(
                open.sighting(),
                ray(glimpse, open.inflation()),
                call.ageSeconds(),
                filter,
                filter.crossCovariances().offer(peer, basis),
                !scrutiny.isInDoubt(),
                scrutiny.isLost());
        return new Request(briefing.id(), peer, call.boot(), call.seq(), null, question, null);
    }

    private static String basis(String boot, long seq) {
        return boot + "/" + seq;
    }

    @Override
    public @Nullable Reply answer(Request request, String boot, double nowSeconds) {
        Fusion.Question question = request.fusion();
        FusionCodec.Decoded theirs = question == null ? null : codec.decode(question);
        return question == null || theirs == null
                ? null
                : pending.answerOnce(
                        request, question.sighting(), () -> answer(request, question, theirs, boot, nowSeconds));
    }

    private Reply answer(
            Request request, Fusion.Question question, FusionCodec.Decoded theirs, String boot, double nowSeconds) {
        Matrix covariance = filter.covariance();
        Vector seenAt = trail.rewind(pose(), trail.at(nowSeconds - question.ageSeconds()))
                .position();

        SightingModel sighting = SightingModel.of(
                question.ray(),
                seenAt,
                layout,
                rules.sensing().sight(),
                layout.positionStdMetres(theirs.covariance()) + layout.positionStdMetres(covariance));
        var joint = new JointUpdate(
                sighting,
                theirs.root(),
                theirs.covariance(),
                covariance,
                filter.crossCovariances().crossWith(request.from(), theirs.factors()),
                layout.ofPoint(seenAt.minus(pose().position())));
        LinearMeasurement evidence = null;
        if (!lacksHeading(theirs.covariance())) {
            Matrix samples = joint.sampleResiduals(theirs.samples(), filter.samples(), random);
            if (!joint.weight().isRejected() && filter.update(joint.forTarget(samples))) {
                filter.confirm(request.from(), basis(request.boot(), request.seq()), joint.crossAfterwards());
                evidence = joint.forObserver(samples);
            }
            vote(request.from(), false, joint.weight().isOutlier(), nowSeconds);
        }
        Fusion.Answer answer = codec.answer(
                seenAt,
                !scrutiny.isInDoubt(),
                scrutiny.isLost(),
                sighting.residual().norm(),
                joint.weight().mahalanobisSquared(),
                evidence,
                theirs.covariance());
        return new Reply(briefing.id(), request.from(), boot, request.boot(), request.seq(), null, answer, null);
    }

    @Override
    public boolean hear(Reply reply, double nowSeconds) {
        Fusion.Answer answer = reply.fusion();
        LinearMeasurement evidence = answer == null ? null : codec.evidence(answer);
        if (answer == null || !codec.fits(answer.position()) || (evidence == null && answer.evidence() != null)) {
            return false;
        }
        PendingRequests.Pending question = pending.close(reply);
        if (question == null) {
            return true;
        }
        take(reply.from(), question, evidence);
        if (lacksHeading(filter.covariance())) {
            findHeading(question.glimpse(), answer.position());
        } else {
            boolean outlier = RobustWeight.isOutlier(answer.surprise());
            scrutiny.note(reply.from(), answer.residualMetres(), outlier);
            vote(reply.from(), true, outlier, nowSeconds);
        }
        return true;
    }

    private void take(String peer, PendingRequests.Pending question, @Nullable LinearMeasurement evidence) {
        Matrix factor = filter.crossCovariances().factor(peer, question.basis());
        filter.crossCovariances().withdraw(peer, question.basis());
        if (evidence == null || factor == null) {
            return;
        }
        filter.update(filter.broughtUpToDate(evidence, question.corrected()));
        filter.confirm(peer, question.basis(), factor);
    }

    private boolean lacksHeading(Matrix covariance) {
        return briefing.peers() == null
                && covariance.get(layout.heading(), layout.heading())
                        > UNKNOWN_HEADING_RADIANS * UNKNOWN_HEADING_RADIANS;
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

    @Override
    public Matrix positionErrorSamples() {
        return filter.samples().block(0, 0, rules.dimension(), ErrorSamples.SIZE);
    }

    @Override
    public Map<String, Double> biases() {
        Map<String, Double> learnt = new LinkedHashMap<>();
        for (int index = 0; index < layout.biases().size(); index++) {
            learnt.put(
                    layout.biases().get(index).name().toLowerCase(Locale.ROOT),
                    Numbers.rounded(filter.corrections().get(layout.firstBias() + index), 5));
        }
        return learnt;
    }
}
