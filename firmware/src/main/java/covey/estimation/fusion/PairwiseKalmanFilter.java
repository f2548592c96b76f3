package covey.estimation.fusion;

import static java.util.Objects.requireNonNull;

import covey.device.Motion;
import covey.estimation.ErrorSamples;
import covey.estimation.InnovationStatistics;
import covey.estimation.LandmarkMap;
import covey.estimation.Odometry;
import covey.estimation.PoseEstimator;
import covey.estimation.RecentMap;
import covey.estimation.StampedSighting;
import covey.estimation.integrity.PoseFit;
import covey.fleet.RobotConfig;
import covey.fleet.Rules;
import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import covey.law.Bias;
import covey.measurement.Heading;
import covey.measurement.Position;
import covey.message.Estimate;
import covey.message.Fusion;
import covey.message.Reply;
import covey.message.Request;
import java.util.EnumMap;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Fusion for robots that move: a Kalman filter on each, updated two at a time. */
public final class PairwiseKalmanFilter implements PoseEstimator {

    /** A landmark's error is the same in every sighting of it, so each is weighed as one of this many that share it. */
    private static final double SIGHTINGS_PER_LANDMARK = 20;

    private final RobotConfig config;
    private final Rules rules;
    private final StateLayout layout;
    private final Odometry odometry;
    private final FusionCodec codec;
    private final PoseFilter filter;
    private final InnovationStatistics statistics = new InnovationStatistics();
    private final PendingRequests pending = new PendingRequests();
    private final RandomGenerator random;
    private final Map<String, Double> usedSeconds = new RecentMap<>();
    private boolean lost;

    public PairwiseKalmanFilter(RobotConfig config, Odometry odometry, RandomGenerator random) {
        this.random = random;
        this.config = config;
        this.odometry = odometry;
        rules = config.rules();
        layout = StateLayout.of(rules);
        codec = new FusionCodec(rules, layout);
        filter = new PoseFilter(rules, layout, config.prior(), random);
    }

    @Override
    public void move(Motion motion, double seconds) {
        filter.move(motion, seconds);
    }

    @Override
    public void face(Rotation heading) {
        filter.measure(new Heading(heading, rules.sensing().heading().noiseRadians() + MotionModel.LEAST_STD));
    }

    @Override
    public void fix(Vector position) {
        filter.measure(new Position(position, Math.max(0.001, rules.sensing().fixNoiseMetres())));
    }

    @Override
    public void restart(Pose pose, Matrix covariance) {
        filter.restart(pose, covariance);
        pending.forgetQuestions();
    }

    /** A landmark needs no exchange, so it is used at once. */
    @Override
    public boolean see(StampedSighting stamped, LandmarkMap.@Nullable Place landmark) {
        if (landmark != null && !lacksHeading(filter.covariance())) {
            SightingModel sighting = SightingModel.of(
                    ray(stamped, inflation(stamped)),
                    landmark.position(),
                    layout,
                    rules.sensing().sight(),
                    layout.positionStdMetres(filter.covariance()));
            RobustWeight weight = filter.measureLandmark(sighting, landmark, SIGHTINGS_PER_LANDMARK);
            statistics.note(sighting.residual().norm(), weight.isOutlier());
        }
        return rules.isLandmark(stamped.target());
    }

    @Override
    public void meet(Initiation call, LandmarkMap.Place landmark) {
        see(requireNonNull(call.sighting()), landmark);
    }

    @Override
    public LandmarkMap.@Nullable Place placeOf(StampedSighting stamped) {
        if (stamped.sighting().offset() == null || lacksHeading(filter.covariance())) {
            return null;
        }
        Fusion.Ray ray = ray(stamped, inflation(stamped.target() + " surveyed", stamped.takenSeconds()));
        Vector point = ray.origin().plusScaled(requireNonNull(ray.rangeMetres()), ray.direction());
        SightingModel sighting =
                SightingModel.of(ray, point, layout, rules.sensing().sight(), 0);
        return new LandmarkMap.Place(
                point,
                Math.sqrt(sighting.noise().trace() / 2),
                sighting.alongSharedAxes(
                        sighting.observer().times(filter.samples()).plus(ErrorSamples.draw(sighting.noise(), random))));
    }

    @Override
    public Sighting corrected(Sighting sighting) {
        Fusion.Ray ray = filter.ray(Pose.origin(rules.dimension()), sighting, 1);
        return new Sighting(sighting.target(), ray.direction(), ray.rangeMetres(), sighting.ageSeconds());
    }

    private Fusion.Ray ray(StampedSighting stamped, double inflation) {
        return filter.ray(odometry.rewind(pose(), stamped.reckoned()), stamped.sighting(), inflation);
    }

    private double inflation(StampedSighting stamped) {
        return inflation(stamped.target(), stamped.takenSeconds());
    }

    private double inflation(String use, double takenSeconds) {
        double lasting = rules.sensing().sight().correlationSeconds();
        Double last = lasting == 0 ? null : usedSeconds.put(use, takenSeconds);
        // Sightings whose errors are alike are together worth little more than one.
        double correlation = last == null ? 0 : StrictMath.exp(-Math.max(0.01, takenSeconds - last) / lasting);
        return (1 + correlation) / (1 - correlation);
    }

    @Override
    public @Nullable StampedSighting unanswered(double nowSeconds) {
        return pending.overdue(nowSeconds);
    }

    @Override
    public Request ask(Initiation call) {
        StampedSighting stamped = requireNonNull(call.sighting());
        String peer = call.link().to();
        String basis = basis(call.boot(), call.seq());
        PendingRequests.Pending earlier = pending.earlier(stamped);
        var open = new PendingRequests.Pending(
                earlier == null ? call.seq() : earlier.sighting(),
                stamped,
                earlier == null ? inflation(stamped) : earlier.inflation(),
                basis,
                filter.corrected(),
                call.nowSeconds());
        pending.ask(call.seq(), open);
        Fusion.Question question = codec.question(
                open.sighting(),
                ray(stamped, open.inflation()),
                call.ageSeconds(),
                filter,
                filter.crossCovariances().offer(peer, basis),
                !lost,
                lost);
        return new Request(config.id(), peer, call.boot(), call.seq(), null, question, null);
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
        Vector seenAt = odometry.rewind(pose(), odometry.at(nowSeconds - question.ageSeconds()))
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
        }
        Fusion.Answer answer = codec.answer(
                seenAt,
                !lost,
                lost,
                sighting.residual().norm(),
                joint.weight().mahalanobisSquared(),
                evidence,
                theirs.covariance());
        return new Reply(config.id(), request.from(), boot, request.boot(), request.seq(), null, answer, null);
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
        statistics.note(answer.residualMetres(), RobustWeight.isOutlier(answer.surprise()));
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

    /** The integrity check then finds the heading. */
    private boolean lacksHeading(Matrix covariance) {
        return covariance.get(layout.heading(), layout.heading()) > PoseFit.VAGUE_RADIANS * PoseFit.VAGUE_RADIANS;
    }

    @Override
    public void noteLost(boolean nowLost) {
        lost = nowLost;
    }

    @Override
    public boolean isChecked() {
        return true;
    }

    @Override
    public @Nullable PeerSighting sightingIn(Request request) {
        Fusion.Question question = request.fusion();
        if (question == null || question.lost() != null || !codec.fits(question.ray())) {
            return null;
        }
        Fusion.Ray ray = question.ray();
        return new PeerSighting(
                ray.origin(), new Sighting(request.to(), ray.direction(), ray.rangeMetres(), question.ageSeconds()));
    }

    @Override
    public @Nullable Innovation innovationIn(Reply reply, double rangeMetres) {
        Fusion.Answer answer = reply.fusion();
        return answer == null || answer.lost() != null
                ? null
                : new Innovation(answer.position(), answer.residualMetres(), answer.surprise());
    }

    @Override
    public Pose pose() {
        return filter.pose();
    }

    @Override
    public InnovationStatistics.Totals totals() {
        return statistics.totals();
    }

    @Override
    public Estimate estimate() {
        return filter.estimate(totals().residualMetres());
    }

    @Override
    public Matrix positionErrorSamples() {
        return filter.samples().block(0, 0, rules.dimension(), ErrorSamples.SIZE);
    }

    @Override
    public Map<Bias, Double> biases() {
        Map<Bias, Double> learnt = new EnumMap<>(Bias.class);
        for (int part = layout.firstBias(); part < layout.size(); part++) {
            learnt.put(layout.biasAt(part), filter.corrections().get(part));
        }
        return learnt;
    }

    @Override
    public double stdOf(Bias bias, Rules told) {
        int index = layout.biases().indexOf(bias);
        return index < 0 ? 0 : filter.statedStd(layout.firstBias() + index);
    }
}
