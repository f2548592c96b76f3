package covey.robot;

import static java.util.Objects.requireNonNullElse;

import covey.estimation.InnovationStatistics;
import covey.estimation.LandmarkMap;
import covey.estimation.Odometry;
import covey.estimation.PoseEstimator;
import covey.estimation.RecentMap;
import covey.estimation.SensorError;
import covey.estimation.StampedSighting;
import covey.estimation.integrity.IntegrityMonitor;
import covey.estimation.locating.Localizer;
import covey.fleet.RobotConfig;
import covey.fleet.Rules;
import covey.fleet.Sensing;
import covey.fleet.Tuning;
import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.law.Bias;
import covey.message.Announcement;
import covey.message.Estimate;
import covey.message.Reply;
import covey.message.Request;
import covey.message.Surveyed;
import covey.motion.NavigationState;
import covey.motion.guard.NearbyRobots;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** From measurements to a pose that can be driven by. It alone changes the estimator and the landmarks: locating and the integrity check tell it what they find. */
final class Localization {
    private static final double FRESH_SECONDS = 0.6;

    /** After a self-test, the wheels take this long to stop. */
    private static final double COAST_SECONDS = 0.5;

    /** Wheels are named when they are out by this many of the standard deviations that the robot was told, which sound ones are in a few runs of a thousand. */
    private static final double NAMED_WHEEL_STDS = 2.25;

    private final RobotConfig config;
    private final Rules rules;
    private final Odometry odometry;
    private final PoseEstimator estimator;
    private final LandmarkMap landmarks;
    private final Localizer localizer;
    private final Map<String, StampedSighting> waiting = new RecentMap<>();
    private final Map<Long, StampedSighting> asked = new RecentMap<>(32);

    /** Absent while it is not located, and for an estimator that nothing may overrule. */
    private @Nullable PoseCheck check;

    private double testedSeconds = Double.NEGATIVE_INFINITY;
    private double lastSeconds;
    private double movedSeconds;
    private long mended;

    Localization(RobotConfig config, Odometry odometry, PoseEstimator estimator, Localizer localizer) {
        this.config = config;
        this.odometry = odometry;
        this.estimator = estimator;
        this.localizer = localizer;
        rules = config.rules();
        landmarks = new LandmarkMap(rules);
    }

    /** The standing robots are those that the station knows cannot drive. */
    void take(SensorInput.Measured measured, Mode mode, List<String> standing, double nowSeconds) {
        predict(measured, nowSeconds);
        if (measured.handled()) {
            localizer.noteHandled(nowSeconds);
        }
        if (measured.retimedSeconds() != 0) {
            localizer.retime(measured.retimedSeconds());
        }
        testedSeconds = mode instanceof Mode.SelfTesting ? nowSeconds : testedSeconds;
        Localizer.Found found = localizer.update(
                mode.mayMove() && !(mode instanceof Mode.SelfTesting),
                nowSeconds < testedSeconds + COAST_SECONDS,
                landmarks.places(),
                nowSeconds);
        if (found != null) {
            found.wrongLandmarks().forEach(landmarks::displace);
            estimator.restart(found.prior());
        }
        estimator.noteLost(!localizer.isLocated());
        check = !localizer.isLocated() || !estimator.isChecked() || config.believesPrior()
                ? null
                : check == null ? new PoseCheck(rules, odometry, localizer.locates()) : check;
        List<StampedSighting> frame = measured.frame();
        if (frame != null) {
            frame.forEach(this::see);
        }
        if (check != null) {
            if (frame != null
                    && localizer.locates()
                    && (mode instanceof Mode.Driving || mode instanceof Mode.LookingRound || !frame.isEmpty())) {
                check.view().see(frame, estimator.prediction(), landmarks.places(), standing, nowSeconds);
            }
            verify(check, mode instanceof Mode.LookingRound ? nowSeconds - lastSeconds : 0, nowSeconds);
        }
        lastSeconds = nowSeconds;
    }

    private void predict(SensorInput.Measured measured, double nowSeconds) {
        if (measured.motion() != null) {
            movedSeconds = nowSeconds;
            Pose before = estimator.pose();
            estimator.move(measured.motion(), measured.seconds());
            if (check != null) {
                check.monitor().move(estimator.pose().relativeTo(before));
            }
        }
        if (measured.compass() != null) {
            estimator.face(measured.compass());
        }
        if (measured.fix() != null) {
            estimator.fix(measured.fix());
        }
        if (check != null) {
            check.takeInstruments(measured, nowSeconds);
        }
    }

    private void see(StampedSighting stamped) {
        String target = stamped.target();
        if (!localizer.see(stamped)) {
            return;
        }
        if (rules.isLandmark(target)) {
            LandmarkMap.Place tested = landmarks.testedPlaceOf(target);
            if (check != null && tested != null) {
                check.seeLandmark(stamped, estimator.corrected(stamped.sighting()), tested);
            }
            if (check == null || check.monitor().doubt() == null) {
                landmarks.see(stamped, estimator);
            }
            if (check != null && check.monitor().isSetAside(target) && !landmarks.isDisplaced(target)) {
                return;
            }
        }
        if (!estimator.see(stamped, landmarks.placeOf(target))) {
            waiting.put(target, stamped);
        }
    }

    private void verify(PoseCheck spell, double lookedSeconds, double nowSeconds) {
        IntegrityMonitor monitor = spell.monitor();
        if (monitor.isDue(nowSeconds)) {
            IntegrityMonitor.Finding finding = monitor.check(
                    estimator.prediction(), () -> SensorError.of(bias -> estimator.stdOf(bias, rules)), nowSeconds);
            if (finding instanceof IntegrityMonitor.Lost lost) {
                estimator.restart(lost.fit().pose(), lost.fit().covariance());
                lost.agreeing().forEach(landmarks::restore);
                asked.clear();
                mended++;
            } else if (finding instanceof IntegrityMonitor.Upheld upheld) {
                upheld.displaced().forEach(landmarks::displace);
                upheld.confirmed().forEach(landmarks::review);
            }
            spell.noteEstimate(estimator.estimate(), finding instanceof IntegrityMonitor.Lost);
            if (monitor.hasMetLandmark() && !rules.landmarks().isEmpty()) {
                localizer.noteFrameChecked();
            }
        }
        if (spell.look(lookedSeconds)) {
            localizer.giveUp(estimator.estimate(), nowSeconds);
        }
    }

    void hear(Announcement announcement, double nowSeconds) {
        if (check != null) {
            check.view().hear(announcement, nowSeconds);
        }
    }

    /** The targets of fresh sightings that no exchange has used. */
    List<String> inSight(double nowSeconds) {
        double oldestSeconds =
                nowSeconds - FRESH_SECONDS - rules.sensing().sight().delaySeconds();
        waiting.values().removeIf(stamped -> stamped.takenSeconds() < oldestSeconds);
        return List.copyOf(waiting.keySet());
    }

    /** Hands a sighting over for one exchange, so that it is never counted twice. */
    @Nullable
    StampedSighting use(String target, double nowSeconds) {
        StampedSighting stamped = waiting.remove(target);
        return stamped == null
                        || stamped.takenSeconds()
                                < nowSeconds
                                        - FRESH_SECONDS
                                        - rules.sensing().sight().delaySeconds()
                ? null
                : stamped;
    }

    @Nullable
    StampedSighting unanswered(double nowSeconds) {
        return estimator.unanswered(nowSeconds);
    }

    /** Null for an exchange with a landmark, which is then complete. */
    @Nullable
    Request begin(PoseEstimator.Initiation call) {
        LandmarkMap.Place landmark = landmarks.placeOf(call.link().to());
        if (rules.isLandmark(call.link().to())) {
            if (landmark != null) {
                estimator.meet(call, landmark);
            }
            return null;
        }
        if (call.sighting() != null) {
            asked.put(call.seq(), call.sighting());
        }
        return estimator.ask(call);
    }

    /** Null if the request does not fit this fleet. */
    @Nullable
    Reply answer(Request request, String boot, double nowSeconds) {
        PoseEstimator.PeerSighting seen = estimator.sightingIn(request);
        if (request.locating() != null || !localizer.isAligned()) {
            return localizer.answer(request, seen, estimator.pose(), boot, nowSeconds);
        }
        Reply reply = estimator.answer(request, boot, nowSeconds);
        PoseEstimator.Innovation innovation = reply == null || seen == null
                ? null
                : estimator.innovationIn(
                        reply, seen.origin().distanceTo(estimator.pose().position()));
        if (check != null && seen != null && innovation != null) {
            check.beSeen(request.from(), seen, innovation, nowSeconds);
        }
        return reply;
    }

    /** False if the reply does not fit this fleet. */
    boolean hear(Reply reply, double nowSeconds) {
        requireNonNullElse(reply.surveyed(), List.<Surveyed>of()).forEach(landmarks::adopt);
        if (reply.locating() != null) {
            localizer.hear(reply, nowSeconds);
            return true;
        }
        if (!estimator.hear(reply, nowSeconds)) {
            return false;
        }
        StampedSighting stamped = asked.remove(reply.seq());
        if (check != null && stamped != null && stamped.target().equals(reply.from())) {
            PoseEstimator.Innovation innovation = estimator.innovationIn(
                    reply, requireNonNullElse(stamped.sighting().rangeMetres(), 1.0));
            if (innovation != null) {
                check.seeNeighbour(stamped, estimator.corrected(stamped.sighting()), innovation);
            }
        }
        return true;
    }

    /** The operator's order. Nobody moves a robot while its fleet runs; otherwise it would have felt that, or seen it. */
    void locate(boolean marks, boolean fleetWasRunning, double nowSeconds) {
        boolean unmoved = fleetWasRunning
                || rules.sensing().heading().source() != Sensing.HeadingSource.NONE
                || (check != null && check.monitor().isBorneOut(nowSeconds));
        localizer.locate(marks, estimator.estimate(), unmoved, nowSeconds);
    }

    void retune(Tuning tuning) {
        estimator.retune(tuning);
    }

    void follow(Vector leader) {
        estimator.follow(leader);
    }

    Pose pose() {
        return estimator.pose();
    }

    Estimate estimate() {
        return check == null ? estimator.estimate() : check.widen(estimator.estimate());
    }

    boolean wantsLook() {
        return check != null && localizer.locates() && check.wantsLook();
    }

    NavigationState navigationState(NearbyRobots nearbyRobots, double roundTripSeconds, double nowSeconds) {
        return new NavigationState(
                nowSeconds,
                estimate(),
                odometry.latest(),
                movedSeconds,
                localizer.isLocated(),
                localizer.frameStdMetres(estimator.pose().position()),
                estimator.reckoningStdMetres(),
                // Samples say that robots share their error. An error that is only in doubt is this robot's alone.
                check != null && check.monitor().rivalMetres() > 0 ? () -> null : estimator::positionErrorSamples,
                landmarks.posts(),
                nearbyRobots,
                roundTripSeconds);
    }

    Localizer localizer() {
        return localizer;
    }

    @Nullable
    Map<String, Double> surveyWeights() {
        return landmarks.weights();
    }

    @Nullable
    List<Surveyed> surveysBetterThan(Map<String, Double> weights) {
        return landmarks.betterThan(weights);
    }

    InnovationStatistics.Totals totals() {
        return estimator.totals();
    }

    Map<String, Double> biases() {
        return estimator.namedBiases();
    }

    /** How often it may have moved in a way that its odometry did not measure. */
    long breaks() {
        return localizer.breaks() + mended;
    }

    /** How often it has found its own pose to be wrong, or has had to locate again. */
    long relocations() {
        return localizer.relocations() + mended;
    }

    /** A sentence for each landmark that is out of place, and one for its own sensors, of which the caller knows these faults. */
    Map<String, String> faults(List<String> ofSensors) {
        Map<String, String> faults = new TreeMap<>();
        landmarks
                .displaced()
                .forEach((id, at) -> faults.put(
                        id,
                        id + " stands near " + at.rounded(1)
                                + ", not at its 'at': put it back, or correct the fleet file"));
        List<String> own = new ArrayList<>(ofSensors);
        double gain = estimator.biases().getOrDefault(Bias.PATH_GAIN, 0.0);
        if (Math.abs(gain)
                > Math.max(NAMED_WHEEL_STDS * Bias.PATH_GAIN.std(rules), 3 * estimator.stdOf(Bias.PATH_GAIN, rules))) {
            own.add("wheels measure " + Math.round(Math.abs(100 * gain / (1 + gain))) + "% "
                    + (gain < 0 ? "long" : "short") + ": correct chassis.wheel_diameter_m");
        }
        if (!own.isEmpty()) {
            faults.put(config.id(), config.id() + "'s " + String.join("; its ", own));
        }
        return faults;
    }

    /** Those of the faults, and whatever else it has set aside. */
    List<String> suspects(Set<String> faulty) {
        Set<String> ids = new TreeSet<>(faulty);
        ids.addAll(check == null ? List.of() : check.monitor().suspects(lastSeconds));
        if (localizer.isMarkWrong()) {
            ids.add(config.id());
        }
        return List.copyOf(ids);
    }
}
