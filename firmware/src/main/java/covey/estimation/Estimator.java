package covey.estimation;

import covey.device.Motion;
import covey.fleet.Briefing;
import covey.fleet.Prior;
import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.message.Estimate;
import covey.message.Reply;
import covey.message.Request;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * One robot's side of a pairwise estimator, as releases 0.1.0 and 0.2.0 offered it.
 *
 * @deprecated only {@code covey.control} is offered for new work
 */
@Deprecated
public interface Estimator {
    static Estimator of(Briefing briefing, Trail trail, RandomGenerator random) {
        return of(briefing, trail, new LandmarkMap(briefing.rules()), random);
    }

    static Estimator of(Briefing briefing, Trail trail, LandmarkMap landmarks, RandomGenerator random) {
        return new EstimatorAdapter(PoseEstimator.of(briefing.config(), trail, random), landmarks);
    }

    void move(Motion motion, double seconds);

    /** Takes a compass heading. */
    void face(Rotation heading);

    /** Takes a position fix. */
    void fix(Vector position);

    /** Offers a sighting as it comes in; true if that used it up. */
    boolean see(Glimpse glimpse, double nowSeconds);

    /** The exchange with a landmark, which needs no message. */
    void meet(Call call, Vector landmark);

    Request ask(Call call);

    /** A sighting whose exchange was lost and that is safe to offer again, for a wake-up with nothing else to do. */
    default @Nullable Glimpse unanswered(double nowSeconds) {
        return null;
    }

    /** Null if the request does not fit this fleet. */
    @Nullable
    Reply answer(Request request, String boot, double nowSeconds);

    /** False if the reply does not fit this fleet. */
    boolean hear(Reply reply, double nowSeconds);

    /** Begins again from a pose that was found by other means. What it has learnt of its sensors stays. */
    default void restart(Prior prior) {}

    void follow(Vector leader);

    Pose pose();

    Estimate estimate();

    /** As columns; null where none are kept. */
    default @Nullable Matrix positionErrorSamples() {
        return null;
    }

    /** The corrections that it has learnt for its sensors, by their names in lower case. */
    default Map<String, Double> biases() {
        return Map.of();
    }

    /** What it makes of its sightings. */
    Scrutiny scrutiny();
}
