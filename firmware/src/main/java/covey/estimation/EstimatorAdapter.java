package covey.estimation;

import static java.util.Objects.requireNonNullElse;

import covey.annotation.Internal;
import covey.device.Motion;
import covey.fleet.Prior;
import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.message.Estimate;
import covey.message.Reply;
import covey.message.Request;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Today's estimators behind the deprecated {@link Estimator}. */
@Internal
@SuppressWarnings("deprecation")
public class EstimatorAdapter implements Estimator {
    private final PoseEstimator estimator;
    private final LandmarkMap landmarks;
    private final Scrutiny scrutiny;

    protected EstimatorAdapter(PoseEstimator estimator, LandmarkMap landmarks) {
        this.estimator = estimator;
        this.landmarks = landmarks;
        scrutiny = new Scrutiny(estimator::totals, List::of, () -> 0, () -> false);
    }

    @Override
    public void move(Motion motion, double seconds) {
        estimator.move(motion, seconds);
    }

    @Override
    public void face(Rotation heading) {
        estimator.face(heading);
    }

    @Override
    public void fix(Vector position) {
        estimator.fix(position);
    }

    @Override
    public boolean see(Glimpse glimpse, double nowSeconds) {
        landmarks.see(glimpse.stamped(), estimator);
        return estimator.see(glimpse.stamped(), landmarks.placeOf(glimpse.target()));
    }

    @Override
    public void meet(Call call, Vector landmark) {
        Matrix exact = Matrix.zero(landmark.dimension(), ErrorSamples.SIZE);
        estimator.meet(
                call.initiation(),
                requireNonNullElse(landmarks.placeOf(call.link().to()), new LandmarkMap.Place(landmark, 0, exact)));
    }

    @Override
    public Request ask(Call call) {
        return estimator.ask(call.initiation());
    }

    @Override
    public @Nullable Glimpse unanswered(double nowSeconds) {
        StampedSighting again = estimator.unanswered(nowSeconds);
        return again == null ? null : new Glimpse(again.sighting(), again.takenSeconds(), again.reckoned());
    }

    @Override
    public @Nullable Reply answer(Request request, String boot, double nowSeconds) {
        return estimator.answer(request, boot, nowSeconds);
    }

    @Override
    public boolean hear(Reply reply, double nowSeconds) {
        return estimator.hear(reply, nowSeconds);
    }

    @Override
    public void restart(Prior prior) {
        estimator.restart(prior);
    }

    @Override
    public void follow(Vector leader) {
        estimator.follow(leader);
    }

    @Override
    public Pose pose() {
        return estimator.pose();
    }

    @Override
    public Estimate estimate() {
        return estimator.estimate();
    }

    @Override
    public @Nullable Matrix positionErrorSamples() {
        return estimator.positionErrorSamples();
    }

    @Override
    public Map<String, Double> biases() {
        return estimator.namedBiases();
    }

    @Override
    public Scrutiny scrutiny() {
        return scrutiny;
    }
}
