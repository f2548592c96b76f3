package covey.estimation.fusion;

import covey.estimation.ErrorSamples;
import covey.geometry.MutableMatrix;
import covey.geometry.Vector;
import covey.law.OdometryNoise;
import java.util.random.RandomGenerator;

/** Q: the covariance that the state has gained over some steps, summed until it is needed. */
final class MotionNoise {
    private final StateLayout layout;
    private final MotionModel model;
    private final MutableMatrix ofPose;
    private double seconds;

    MotionNoise(StateLayout layout, MotionModel model) {
        this.layout = layout;
        this.model = model;
        ofPose = new MutableMatrix(layout.firstBias(), layout.firstBias());
    }

    double seconds() {
        return seconds;
    }

    void carry(TransitionJacobian step) {
        step.carry(ofPose);
    }

    /** That of a step along this unit vector. */
    void add(OdometryNoise noise, Vector along, double stepSeconds) {
        for (int row = 0; row < layout.dimension(); row++) {
            for (int column = 0; column < layout.dimension(); column++) {
                ofPose.add(row, column, noise.lengthwise() * along.get(row) * along.get(column));
            }
            ofPose.add(row, row, noise.anywise());
        }
        ofPose.add(layout.heading(), layout.heading(), noise.heading());
        seconds += stepSeconds;
    }

    /** Adds the sum to a covariance, and begins again. */
    void drainInto(MutableMatrix covariance) {
        covariance.addCorner(ofPose.view());
        for (int part = layout.firstBias(); part < layout.size(); part++) {
            covariance.add(part, part, model.walkVariance(part, seconds));
        }
        clear();
    }

    /** Adds a draw of it to each sample of the error, and begins again. */
    void drawInto(MutableMatrix samples, RandomGenerator random) {
        samples.addCorner(ErrorSamples.draw(ofPose.view(), random));
        for (int part = layout.firstBias(); part < layout.size(); part++) {
            ErrorSamples.addDraws(samples, part, Math.sqrt(model.walkVariance(part, seconds)), random);
        }
        clear();
    }

    private void clear() {
        ofPose.setZero();
        seconds = 0;
    }
}
