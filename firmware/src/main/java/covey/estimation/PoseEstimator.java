package covey.estimation;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import covey.device.Motion;
import covey.estimation.beliefpropagation.GaussianBeliefPropagation;
import covey.estimation.fusion.PairwiseKalmanFilter;
import covey.estimation.gossip.RandomizedGossip;
import covey.fleet.Link;
import covey.fleet.Prior;
import covey.fleet.RobotConfig;
import covey.fleet.Rules;
import covey.fleet.Task;
import covey.fleet.Tuning;
import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Scalars;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import covey.law.Bias;
import covey.law.UserRule;
import covey.message.Estimate;
import covey.message.Reply;
import covey.message.Request;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * One robot's side of a pairwise estimator. Repeated and stale messages are weeded out before they get here. The methods with
 * defaults are for one that learns its sensors' errors, or takes part in the integrity check.
 */
public interface PoseEstimator {

    static PoseEstimator of(RobotConfig config, Odometry odometry, @Nullable UserRule rule, RandomGenerator random) {
        Rules rules = config.rules();
        boolean atRest = rules.task() == Task.LOCALIZATION && !rules.sensing().ownFrame();
        return switch (rules.estimator()) {
            case GOSSIP -> new RandomizedGossip(config, odometry, rule);
            case FUSION ->
                atRest ? new GaussianBeliefPropagation(config) : new PairwiseKalmanFilter(config, odometry, random);
        };
    }

    /** An exchange that this robot is about to begin. The sighting is absent where states are abstract, and the transit is how long a request takes. */
    record Initiation(
            Link link,
            String boot,
            long seq,
            @Nullable StampedSighting sighting,
            double nowSeconds,
            double transitSeconds) {
        /** The sighting's age when the request arrives. */
        public double ageSeconds() {
            return sighting == null ? 0 : nowSeconds - sighting.takenSeconds() + transitSeconds;
        }
    }

    /** Where a request's sender was, and how it saw this robot, along the fleet's axes. */
    record PeerSighting(Vector origin, Sighting sighting) {}

    /** What a reply says of its sighting: where the responder was, the residual's length, and its squared Mahalanobis distance. */
    record Innovation(Vector position, double metres, double surprise) {}

    void move(Motion motion, double seconds);

    /** Takes a compass heading. */
    void face(Rotation heading);

    /** Takes a position fix. */
    void fix(Vector position);

    /** Offers a sighting as it comes in, with the place of its target if that is a landmark. True if that used it up. */
    boolean see(StampedSighting sighting, LandmarkMap.@Nullable Place landmark);

    /** The exchange with a landmark, which needs no message. */
    void meet(Initiation call, LandmarkMap.Place landmark);

    Request ask(Initiation call);

    /** Null if the request does not fit this fleet. */
    @Nullable
    Reply answer(Request request, String boot, double nowSeconds);

    /** False if the reply does not fit this fleet. */
    boolean hear(Reply reply, double nowSeconds);

    /** Begins again from a pose that was found by other means, with the covariance of its position and heading. What it has learnt of its sensors stays. */
    void restart(Pose pose, Matrix covariance);

    Pose pose();

    Estimate estimate();

    InnovationStatistics.Totals totals();

    default void restart(Prior prior) {
        restart(prior.pose(), prior.covariance());
    }

    /** A sighting whose exchange was lost and that is safe to offer again, for a wake-up with nothing else to do. */
    default @Nullable StampedSighting unanswered(double nowSeconds) {
        return null;
    }

    /** Its pose, with the errors that the integrity check is to allow it. */
    default Prior prediction() {
        Estimate estimate = estimate();
        return new Prior(
                estimate.pose(),
                Math.sqrt(requireNonNull(estimate.covariance()).largestVariance()),
                requireNonNullElse(estimate.headingStdRadians(), 0.0));
    }

    default void follow(Vector leader) {}

    default void retune(Tuning tuning) {}

    /** Whether its neighbours should be told not to locate by it. */
    default void noteLost(boolean lost) {}

    /** The error that dead reckoning has added, where its estimate states none and margins must cover it. */
    default double reckoningStdMetres() {
        return 0;
    }

    /** False for the paper's law on points, and wherever else nothing may overrule it. */
    default boolean isChecked() {
        return false;
    }

    /** Null for a request that places this robot nowhere, or whose sender is lost. */
    default @Nullable PeerSighting sightingIn(Request request) {
        return null;
    }

    /** Null for a reply that judges no sighting, or whose sender is lost. The range is that between the two. */
    default @Nullable Innovation innovationIn(Reply reply, double rangeMetres) {
        return null;
    }

    /** Where a sighting with a bearing and a range puts its target; null if it cannot say. */
    default LandmarkMap.@Nullable Place placeOf(StampedSighting sighting) {
        return null;
    }

    /** With the errors that it has learnt taken out. */
    default Sighting corrected(Sighting sighting) {
        return sighting;
    }

    /** The corrections that it has learnt for its sensors. */
    default Map<Bias, Double> biases() {
        return Map.of();
    }

    /** The same for a report, by their names in lower case. */
    default Map<String, Double> namedBiases() {
        Map<String, Double> named = new LinkedHashMap<>();
        biases().forEach((bias, value) -> named.put(bias.name().toLowerCase(Locale.ROOT), Scalars.rounded(value, 5)));
        return named;
    }

    /** How large a bias may still be. */
    default double stdOf(Bias bias, Rules rules) {
        return bias.std(rules);
    }

    /** As columns; null where none are kept. */
    default @Nullable Matrix positionErrorSamples() {
        return null;
    }
}
