package covey.estimation;

import covey.geometry.Matrix;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** The Kalman update of two robots by one sighting, split into a measurement for each to apply alone. */
final class JointUpdate {
    private final Constraint constraint;
    private final Matrix observer;

    private final Matrix targetInverse;
    private final Matrix cross;
    private final Matrix seen;
    /** The covariance of each robot's error with the residual. */
    private final Matrix observerWithResidual;

    private final Matrix targetWithResidual;
    private final Matrix spread;
    private final Weighing weighing;

    /** Takes the observer's and the target's covariances, their cross-covariance, and the Jacobian of the target's position. */
    JointUpdate(Constraint constraint, Matrix observer, Matrix target, @Nullable Matrix claimedCross, Matrix ofTarget) {
        this.constraint = constraint;
        this.observer = observer;
        targetInverse = target.inverse();
        cross = claimedCross == null ? Matrix.zero(observer.rows(), observer.rows()) : possible(claimedCross);
        seen = constraint.target().times(ofTarget).times(-1);
        observerWithResidual = observer.timesTransposed(constraint.observer()).plus(cross.timesTransposed(seen));
        targetWithResidual = target.timesTransposed(seen)
                .plus(constraint.observer().times(cross).transpose());
        Matrix plain = constraint
                .observer()
                .times(observerWithResidual)
                .plus(seen.times(targetWithResidual))
                .plus(constraint.noise())
                .symmetricPart();
        weighing = Weighing.of(constraint.residual(), plain);
        spread = plain.plus(weighing.extraNoise());
    }

    /** The factors are approximate, and can claim a correlation above 1. Such a claim is shrunk until it can be true. */
    private Matrix possible(Matrix claimed) {
        Matrix explained = claimed.carry(targetInverse);
        for (double shrinkage = 0; shrinkage < 1; shrinkage = Math.max(1e-6, 4 * shrinkage)) {
            if (observer.minus(explained.times(StrictMath.pow(1 - shrinkage, 2)))
                    .symmetricPart()
                    .isPositiveDefinite()) {
                return claimed.times(1 - shrinkage);
            }
        }
        return claimed.times(0);
    }

    Weighing weighing() {
        return weighing;
    }

    /** The residual that each pair of sampled errors would give. */
    Matrix sampleResiduals(Matrix ofObserver, Matrix ofTarget, RandomGenerator random) {
        return constraint
                .observer()
                .times(ofObserver)
                .plus(seen.times(ofTarget))
                .plus(Ensemble.draw(constraint.noise(), random));
    }

    Evidence forObserver(Matrix samples) {
        return evidence(observer.inverse(), observerWithResidual, samples);
    }

    Evidence forTarget(Matrix samples) {
        return evidence(targetInverse, targetWithResidual, samples);
    }

    /** The part of the residual that one robot's error explains is its measurement; all the rest is noise to it. */
    private Evidence evidence(Matrix precision, Matrix withResidual, Matrix samples) {
        Matrix jacobian = precision.times(withResidual).transpose();
        return new Evidence(
                constraint.residual(),
                jacobian,
                spread.minus(jacobian.times(withResidual)).symmetricPart(),
                samples);
    }

    /** The covariance of the target's updated error with the observer's, which is the same whether or not the observer updates. */
    Matrix crossAfterwards() {
        return cross.transpose()
                .minus(targetWithResidual.times(spread.inverse()).timesTransposed(observerWithResidual));
    }
}
