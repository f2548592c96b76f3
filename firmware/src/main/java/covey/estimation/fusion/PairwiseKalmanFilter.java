package covey.estimation.fusion;

import static java.util.Objects.requireNonNull;

import covey.device.Motion;
import covey.estimation.ErrorSamples;
import covey.estimation.Initiation;
import covey.estimation.InnovationStatistics;
import covey.estimation.LandmarkMap;
import covey.estimation.Odometry;
import covey.estimation.PeerSighting;
import covey.estimation.RecentMap;
import covey.estimation.StampedSighting;
import covey.estimation.integrity.PoseFit;
import covey.estimation.lidar.ScanMatch;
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

/** Navigation's filter: an extended Kalman filter on each robot, updated two at a time (Luft et al., IJRR 2018). */
public final class PairwiseKalmanFilter {

    /** A landmark's error is the same in every sighting of it, so each is weighed as one of this many that share it. */
    private static final double SIGHTINGS_PER_LANDMARK = 20;

    private final Rules rules;
    private final StateLayout layout;
    private final Odometry odometry;
    private final FusionCodec codec;
    private final PoseFilter filter;
    private final InnovationStatistics statistics = new InnovationStatistics();
    private final PendingRequests pending = new PendingRequests();
    private final RandomGenerator random;
    private final Map<String, Double> usedSeconds = new RecentMap<>();

    public PairwiseKalmanFilter(RobotConfig config, Odometry odometry, RandomGenerator random) {
        this.random = random;

        this.odometry = odometry;
        rules = config.rules();
        layout = StateLayout.of(rules);
        codec = new FusionCodec(rules, layout);
        filter = new PoseFilter(rules, layout, config.prior(), random);
    }

    public void move(Motion motion, double seconds) {
        filter.move(motion, seconds);
    }

    public void face(Rotation heading) {
        filter.measure(new Heading(heading, rules.sensing().heading().noiseRadians() + MotionModel.LEAST_STD));
    }

    public void fix(Vector position) {
        filter.measure(new Position(position, Math.max(0.001, rules.sensing().fixNoiseMetres())));
    }

    public void seeWalls(ScanMatch match) {
        if (!match.directions().isEmpty()) {
            filter.measureWalls(match);
        }
    }

    /** Begins again from a pose that was found by other means. What it has learnt of its sensors stays. */
    public void restart(Pose pose, Matrix covariance) {
        filter.restart(pose, covariance);
        pending.forgetQuestions();
    }

    /** A landmark needs no exchange, so it is used at once. False for an outlier. */
    public boolean seeLandmark(StampedSighting stamped, LandmarkMap.Place landmark) {
        if (lacksHeading(filter.covariance())) {
            return false;
        }
        SightingModel sighting = SightingModel.of(
                ray(stamped, inflation(stamped)),
                landmark.position(),
                layout,
                rules.sensing().sight(),
                layout.positionStdMetres(filter.covariance()));
        RobustWeight weight = filter.measureLandmark(sighting, landmark, SIGHTINGS_PER_LANDMARK);
        statistics.note(sighting.residual().norm(), weight.isOutlier());
        return !weight.isOutlier();
    }

    /** Where a sighting with a bearing and a range puts its target; null if it cannot say. */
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
    /** With the errors that it has learnt taken out. */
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
    /** A sighting whose exchange was lost, and that is safe to offer again. */
    public @Nullable StampedSighting unanswered(double nowSeconds) {
        return pending.overdue(nowSeconds);
    }
    /** A robot that is lost says so, and its neighbours then do not locate by it. */
    public Request ask(Initiation call, boolean lost, double nowSeconds) {
        long seq = call.request().seq();
        StampedSighting stamped = requireNonNull(call.sighting());
        String peer = call.link().to();
        String basis = basis(call.request().boot(), seq);
        PendingRequests.Pending earlier = pending.earlier(stamped);
        var open = new PendingRequests.Pending(
                earlier == null ? seq : earlier.sighting(),
                stamped,
                earlier == null ? inflation(stamped) : earlier.inflation(),
                basis,
                filter.corrected(),
                nowSeconds);
        pending.ask(seq, open);
        Fusion.Question question = codec.question(
                open.sighting(),
                ray(stamped, open.inflation()),
                call.ageSeconds(),
                filter,
                filter.crossCovariances().offer(peer, basis),
                !lost,
                lost);
        return call.request().with(question);
    }

    private static String basis(String boot, long seq) {
        return boot + "/" + seq;
    }
    /** Null if the request does not fit this fleet. */
    public @Nullable Reply answer(Request request, boolean lost, String boot, double nowSeconds) {
        Fusion.Question question = request.fusion();
        FusionCodec.Decoded theirs = question == null ? null : codec.decode(question);
        return question == null || theirs == null
                ? null
                : pending.answerOnce(
                        request,
                        question.sighting(),
                        () -> request.emptyReply(boot).with(answer(request, question, theirs, lost, nowSeconds)));
    }

    private Fusion.Answer answer(
            Request request, Fusion.Question question, FusionCodec.Decoded theirs, boolean lost, double nowSeconds) {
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
        return codec.answer(
                seenAt,
                !lost,
                lost,
                sighting.residual().norm(),
                joint.weight().mahalanobisSquared(),
                evidence,
                theirs.covariance());
    }
    /** False if the reply does not fit this fleet. */
    public boolean hear(Reply reply) {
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

    /** Whether the responder used the sighting, and did not find it to be an outlier. */
    public static boolean accepts(Fusion.Answer answer) {
        return answer.evidence() != null && !RobustWeight.isOutlier(answer.surprise());
    }

    /** Null for a request that places this robot nowhere, or whose sender is lost. */
    public @Nullable PeerSighting sightingIn(Request request) {
        Fusion.Question question = request.fusion();
        if (question == null || question.lost() != null || !codec.fits(question.ray())) {
            return null;
        }
        Fusion.Ray ray = question.ray();
        return new PeerSighting(
                ray.origin(), new Sighting(request.to(), ray.direction(), ray.rangeMetres(), question.ageSeconds()));
    }

    public Pose pose() {
        return filter.pose();
    }

    public Estimate estimate() {
        return filter.estimate(statistics.residualMetres());
    }

    public long outliers() {
        return statistics.outliers();
    }

    /** As columns. */
    public Matrix positionErrorSamples() {
        return filter.samples().block(0, 0, rules.dimension(), ErrorSamples.SIZE);
    }
    /** The corrections that it has learnt for its sensors. */
    public Map<Bias, Double> biases() {
        Map<Bias, Double> learnt = new EnumMap<>(Bias.class);
        for (int part = layout.firstBias(); part < layout.size(); part++) {
            learnt.put(layout.biasAt(part), filter.corrections().get(part));
        }
        return learnt;
    }
    /** One of those; 0 if these robots do not have it. */
    public double bias(Bias bias) {
        int index = layout.biases().indexOf(bias);
        return index < 0 ? 0 : filter.corrections().get(layout.firstBias() + index);
    }

    /** How many times their stated variances its sensors' errors have turned out to have; at least 1. */
    public double harshness() {
        return filter.harshness();
    }

    /** How large a bias may still be. */
    public double stdOf(Bias bias) {
        int index = layout.biases().indexOf(bias);
        return index < 0 ? 0 : filter.statedStd(layout.firstBias() + index);
    }
}
