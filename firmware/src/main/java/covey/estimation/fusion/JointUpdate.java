package covey.estimation.fusion;

import covey.estimation.ErrorSamples;
import covey.geometry.Cholesky;
import covey.geometry.Matrix;
import covey.geometry.MutableMatrix;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** The Kalman update of two robots by one sighting, split into a measurement for each to apply alone. */
final class JointUpdate {
    private final SightingModel sighting;
    private final Cholesky observerRoot;
    private final Cholesky targetRoot;
    private final Matrix cross;
    private final Matrix targetJacobian;

    /** Cᵀ: the covariance of the residual with each robot's error. */
    private final Matrix withObserver;

    private final Matrix withTarget;
    private final Matrix innovationCovariance;
    private final RobustWeight weight;

    /**
     * Takes the two robots' covariances.
     *
     * @param claimedCross of the target's error with the observer's
     * @param ofTarget the Jacobian of the target's position
     */
    JointUpdate(
            SightingModel sighting,
            Cholesky observerRoot,
            Matrix observer,
            Matrix target,
            @Nullable Matrix claimedCross,
            Matrix ofTarget) {
        this.sighting = sighting;
        this.observerRoot = observerRoot;
        targetRoot = Cholesky.of(target);
        cross = claimedCross == null
                ? Matrix.zero(observer.rows(), observer.rows())
                : shrunkToValid(claimedCross, observer);
        targetJacobian = sighting.target().times(-1).times(ofTarget);
        withObserver = sighting.observer().times(observer).plus(targetJacobian.times(cross));
        withTarget = targetJacobian.times(target).plus(sighting.observer().timesTransposed(cross));
        Matrix plain = sighting.observer()
                .timesTransposed(withObserver)
                .plus(targetJacobian.timesTransposed(withTarget))
                .plus(sighting.noise())
                .symmetricPart();
        weight = RobustWeight.of(
                sighting.residual(), plain.minus(sighting.noise()).plus(sighting.singleNoise()));
        innovationCovariance = plain.plus(weight.extraNoise(plain));
    }

    /** The factors are approximate, and can claim a correlation above 1. Such a claim is shrunk until it can be true. */
    private Matrix shrunkToValid(Matrix claimed, Matrix observer) {
        Matrix whitened = targetRoot.whiten(claimed);
        Matrix explained = whitened.transpose().times(whitened);
        MutableMatrix unexplained = new MutableMatrix(observer.rows(), observer.rows());
        for (double shrinkage = 0; shrinkage < 1; shrinkage = Math.max(1e-6, 4 * shrinkage)) {
            unexplained.set(observer).add(-(1 - shrinkage) * (1 - shrinkage), explained);
            if (Cholesky.of(unexplained.view()).isDefinite()) {
                return shrinkage == 0 ? claimed : claimed.times(1 - shrinkage);
            }
        }
        return claimed.times(0);
    }

    RobustWeight weight() {
        return weight;
    }

    /** The residual that each pair of sampled errors would give. */
    Matrix sampleResiduals(Matrix ofObserver, Matrix ofTarget, RandomGenerator random) {
        return sighting.observer()
                .times(ofObserver)
                .plus(targetJacobian.times(ofTarget))
                .plus(ErrorSamples.draw(sighting.noise(), random));
    }

    LinearMeasurement forObserver(Matrix samples) {
        return measurementFor(observerRoot, withObserver, samples);
    }

    LinearMeasurement forTarget(Matrix samples) {
        return measurementFor(targetRoot, withTarget, samples);
    }

    /** The part of the residual that one robot's error explains is its measurement; all the rest is noise to it. */
    private LinearMeasurement measurementFor(Cholesky covariance, Matrix withResidual, Matrix samples) {
        Matrix jacobian = covariance.divide(withResidual);
        return new LinearMeasurement(
                sighting.residual(),
                jacobian,
                innovationCovariance
                        .minus(jacobian.timesTransposed(withResidual))
                        .symmetricPart(),
                samples);
    }

    /** The covariance of the target's updated error with the observer's, which is the same whether or not the observer updates. */
    Matrix crossAfterwards() {
        return new MutableMatrix(cross)
                .addOuterProducts(-1, withTarget, innovationCovariance.inverse().times(withObserver))
                .view();
    }
}
