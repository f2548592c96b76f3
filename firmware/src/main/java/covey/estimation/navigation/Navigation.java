package covey.estimation.navigation;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import covey.estimation.Diagnosis;
import covey.estimation.ErrorSamples;
import covey.estimation.Initiation;
import covey.estimation.LandmarkMap;
import covey.estimation.Measurements;
import covey.estimation.Partners;
import covey.estimation.PeerSighting;
import covey.estimation.PoseEstimator;
import covey.estimation.RecentMap;
import covey.estimation.StampedSighting;
import covey.estimation.WakeUp;
import covey.estimation.fusion.PairwiseKalmanFilter;
import covey.estimation.integrity.IntegrityMonitor;
import covey.estimation.integrity.Thresholds;
import covey.estimation.lidar.ScanMatch;
import covey.fleet.Link;
import covey.fleet.RobotConfig;
import covey.fleet.Rules;
import covey.geometry.Matrix;
import covey.geometry.MutableMatrix;
import covey.geometry.Pose;
import covey.geometry.Scalars;
import covey.geometry.Vector;
import covey.law.Bias;
import covey.message.Estimate;
import covey.message.Fusion;
import covey.message.Reply;
import covey.message.Request;
import covey.message.Surveyed;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The pose that a robot drives by. Only this class changes the filter and the landmarks: the {@link Supervisor} tells it what to do. */
public final class Navigation implements PoseEstimator {
    private static final int REQUESTS_PER_SURVEY = 8;

    /** Wheels are named when they are out by this many of the standard deviations that the robot was told. Sound ones are in a few runs of a thousand. */
    private static final double NAMED_WHEEL_STDS = 2.25;

    /**
     * What one step gives the gossip law.
     *
     * @param displacement by calibrated odometry alone, along the fleet's axes
     * @param landmarkSightings those that were neither outliers nor set aside
     * @param locating whether the pose has just been replaced, or is not yet trusted
     */
    public record Update(Vector displacement, List<StampedSighting> landmarkSightings, boolean locating) {}

    private final RobotConfig config;
    private final Rules rules;
    private final PairwiseKalmanFilter filter;
    private final Supervisor supervisor;
    private final LandmarkMap landmarks;
    private final Partners partners;
    private final UndetectableErrors undetectable;
    private final SlipWatch slip = new SlipWatch();
    private final Map<Long, StampedSighting> asked = new RecentMap<>(32);
    private @Nullable ScanMatch matched;

    public Navigation(RobotConfig config, PairwiseKalmanFilter filter, Supervisor supervisor) {
        this.config = config;
        this.filter = filter;
        this.supervisor = supervisor;
        rules = config.rules();
        landmarks = new LandmarkMap(rules);
        partners = new Partners(config);
        undetectable = new UndetectableErrors(rules);
    }

    @Override
    public void take(Measurements measured, double nowSeconds) {
        update(measured, nowSeconds);
    }

    /** Predict, correct, supervise. */
    public Update update(Measurements measured, double nowSeconds) {
        boolean locating = !isLocated();
        Pose before = filter.pose();
        if (measured.motion() != null) {
            filter.move(measured.motion(), measured.seconds());
            supervisor.monitor().move(filter.pose().relativeTo(before));
        }
        Vector displacement = filter.pose().position().minus(before.position());
        if (measured.compass() != null) {
            filter.face(measured.compass());
        }
        if (measured.fix() != null) {
            filter.fix(measured.fix());
        }
        supervisor.take(measured, nowSeconds);
        List<StampedSighting> accepted = new ArrayList<>();
        for (StampedSighting stamped : measured.sightings()) {
            if (!supervisor.admits(stamped)) {
                continue;
            }
            if (!rules.isLandmark(stamped.target())) {
                partners.offer(stamped);
            } else if (seeLandmark(stamped)) {
                accepted.add(stamped);
            }
        }
        matched = null;
        for (Ruling ruling : supervisor.review(filter, measured, landmarks.places(), nowSeconds)) {
            locating |= ruling instanceof Ruling.Reset;
            obey(ruling);
        }
        supervisor.noteOutcome(measured, filter.pose());
        undetectable.move(displacement, locating || measured.fix() != null || !accepted.isEmpty() || matched != null);
        return new Update(displacement, accepted, locating);
    }

    /** True if the filter has used it, and not as an outlier. */
    private boolean seeLandmark(StampedSighting stamped) {
        String id = stamped.target();
        LandmarkMap.Place tested = landmarks.testedPlaceOf(id);
        IntegrityMonitor monitor = supervisor.monitor();
        if (isLocated() && tested != null) {
            supervisor.evidence().seeLandmark(calibrated(stamped), tested);
        }
        if (monitor.doubt() == null) {
            landmarks.see(stamped, filter::placeOf);
        }
        LandmarkMap.Place place = landmarks.placeOf(id);
        if (place == null || (!landmarks.isDisplaced(id) && monitor.isSetAside(id))) {
            return false;
        }
        boolean fits = filter.seeLandmark(stamped, place);
        slip.note(fits, stamped.takenSeconds());
        return fits;
    }

    private void obey(Ruling ruling) {
        if (ruling instanceof Ruling.Reset reset) {
            filter.restart(reset.pose(), reset.covariance());
            reset.agreeing().forEach(landmarks::restore);
            asked.clear();
        } else if (ruling instanceof Ruling.Refine refine) {
            filter.seeWalls(refine.match());
            matched = refine.match().isComplete() ? refine.match() : null;
        } else if (ruling instanceof Ruling.SetAside aside) {
            landmarks.displace(aside.landmark(), aside.seenAt());
        } else if (ruling instanceof Ruling.Keep kept) {
            landmarks.review(kept.landmark(), kept.seenAt());
        }
    }

    @Override
    public List<Begun> wake(WakeUp wakeUp) {
        return supervisor.isAligned() ? begin(partners.draw(wakeUp), wakeUp) : askForScans(wakeUp);
    }

    /** Under the gossip law the links are the law's, and navigation takes any robot in sight. */
    public List<Begun> wakeBesideLaw(WakeUp wakeUp) {
        return supervisor.isAligned() ? wakeAmong(robot -> true, wakeUp) : askForScans(wakeUp);
    }

    private List<Begun> askForScans(WakeUp wakeUp) {
        Request request = supervisor.scans().ask(wakeUp);
        return request == null ? List.of() : List.of(new Begun(request.to(), withSurveys(request)));
    }

    /** With one of these robots that is in sight. */
    public List<Begun> wakeAmong(Predicate<String> robots, WakeUp wakeUp) {
        List<Link> links = partners.inSight(wakeUp.nowSeconds());
        links.removeIf(link -> rules.isLandmark(link.to()) || !robots.test(link.to()));
        return begin(Partners.anyOf(links, wakeUp), wakeUp);
    }

    /** A wake-up with nothing else to do offers a sighting again whose exchange was lost. */
    private List<Begun> begin(@Nullable Link link, WakeUp wakeUp) {
        Initiation call = partners.begin(link, wakeUp);
        StampedSighting again = call == null ? filter.unanswered(wakeUp.nowSeconds()) : null;
        if (again != null) {
            call = wakeUp.begin(new Link(config.id(), again.target(), 1, null), again);
        }
        return call == null ? List.of() : List.of(new Begun(call.link().to(), ask(call, wakeUp.nowSeconds())));
    }

    public Request ask(Initiation call, double nowSeconds) {
        asked.put(call.request().seq(), requireNonNull(call.sighting()));
        return withSurveys(filter.ask(call, !isLocated(), nowSeconds));
    }

    private Request withSurveys(Request request) {
        return request.seq() % REQUESTS_PER_SURVEY == 0 ? request.withSurveyed(landmarks.weights()) : request;
    }

    @Override
    public @Nullable Reply answer(Request request, String boot, double nowSeconds) {
        PeerSighting seen = filter.sightingIn(request);
        // A pose that is still settling is too uncertain to refuse a phantom. Only a sender that settles too has
        // checked its sighting against a scan.
        boolean usable = isLocated() || (supervisor.isAligned() && seen == null);
        Reply reply = request.locating() != null || !usable
                ? request.emptyReply(boot).with(supervisor.answer(request, seen, filter.pose(), nowSeconds))
                : filter.answer(request, !isLocated(), boot, nowSeconds);
        if (reply == null) {
            return null;
        }
        if (isLocated()
                && seen != null
                && reply.fusion() != null
                && reply.fusion().lost() == null) {
            supervisor.evidence().beSeen(request.from(), seen, reply.fusion(), nowSeconds);
        }
        // One that has all its landmarks placed does not ask, and must still hear of one that is out of place.
        return request.seq() % REQUESTS_PER_SURVEY != 0
                ? reply
                : reply.withSurveyed(landmarks.betterThan(requireNonNullElse(request.surveyed(), Map.of())));
    }

    /** Whether this reply of its own has used the request's sighting, and not as an outlier. */
    public static boolean acceptsSighting(Reply reply) {
        return reply.fusion() != null && PairwiseKalmanFilter.accepts(reply.fusion());
    }

    @Override
    public boolean hear(Reply reply, double nowSeconds) {
        requireNonNullElse(reply.surveyed(), List.<Surveyed>of()).forEach(landmarks::adopt);
        if (reply.locating() != null) {
            supervisor.hear(reply, nowSeconds);
            return true;
        }
        if (!filter.hear(reply)) {
            return false;
        }
        StampedSighting stamped = asked.remove(reply.seq());
        Fusion.Answer answer = requireNonNull(reply.fusion());
        if (isLocated() && stamped != null && stamped.target().equals(reply.from()) && answer.lost() == null) {
            supervisor.evidence().seeNeighbour(calibrated(stamped), answer);
            slip.note(PairwiseKalmanFilter.accepts(answer), nowSeconds);
        }
        return true;
    }

    /** With the errors that the filter has learnt taken out. */
    public StampedSighting calibrated(StampedSighting stamped) {
        return new StampedSighting(filter.corrected(stamped.sighting()), stamped.takenSeconds(), stamped.reckoned());
    }

    /** The scan that fixed the whole pose in the latest step, if one did. */
    public @Nullable ScanMatch latestMatch() {
        return matched;
    }

    public Partners partners() {
        return partners;
    }

    /** Null for anything but a landmark whose place is known. */
    public @Nullable Vector placeOf(String id) {
        LandmarkMap.Place place = landmarks.placeOf(id);
        return place == null ? null : place.position();
    }

    /** The landmarks to keep off. */
    public Map<String, LandmarkMap.Place> posts() {
        return landmarks.posts();
    }

    public boolean isLocated() {
        return supervisor.isLocated();
    }

    /** Whether a wheel may be slipping, and no heading sensor would show that. */
    public boolean suspectsSlip(double nowSeconds) {
        return !rules.sensing().hasHeadingSensor() && slip.suspectsSlip(nowSeconds);
    }

    public Pose pose() {
        return filter.pose();
    }

    /** Its uncertainty also covers what no check can show and, while two explanations remain, both of them. */
    @Override
    public Estimate estimate() {
        Estimate estimate = filter.estimate();
        double rivalMetres = supervisor.monitor().rivalMetres();
        MutableMatrix covariance =
                new MutableMatrix(requireNonNull(estimate.covariance())).add(1, undetectable.covariance(filter));
        for (int axis = 0; axis < rules.dimension(); axis++) {
            covariance.add(axis, axis, rivalMetres * rivalMetres / (Thresholds.STDS_95 * Thresholds.STDS_95));
        }
        return new Estimate(
                estimate.position(),
                estimate.headingRadians(),
                covariance.view(),
                estimate.headingStdRadians(),
                Math.max(estimate.residualMetres(), rivalMetres));
    }

    /** Samples of its position's error, as columns. What robots share cancels between their samples. A doubt is this robot's alone. */
    public Matrix errorSamples() {
        IntegrityMonitor.Doubt doubt = supervisor.monitor().doubt();
        if (doubt == null) {
            return filter.positionErrorSamples();
        }
        Matrix covariance =
                Matrix.identity(rules.dimension()).times(Scalars.square(doubt.metres() / Thresholds.STDS_95));
        return filter.positionErrorSamples().plus(ErrorSamples.draw(covariance, ErrorSamples.noiseOf(config.id())));
    }

    @Override
    public Diagnosis diagnosis() {
        double gain = filter.bias(Bias.PATH_GAIN);
        boolean wrongWheels = Math.abs(gain)
                > Math.max(NAMED_WHEEL_STDS * Bias.PATH_GAIN.std(rules), 3 * filter.stdOf(Bias.PATH_GAIN));
        return new Diagnosis(
                filter.outliers(),
                supervisor.relocations(),
                supervisor.suspects(),
                landmarks.displaced(),
                !wrongWheels
                        ? List.of()
                        : List.of("wheels measure " + Math.round(Math.abs(100 * gain / (1 + gain))) + "% "
                                + (gain < 0 ? "long" : "short") + ": correct chassis.wheel_diameter_m"),
                filter.biases(),
                supervisor.isFrameChecked(),
                supervisor.scanFit());
    }
}
