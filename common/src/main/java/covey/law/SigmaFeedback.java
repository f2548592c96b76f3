package covey.law;

import covey.geometry.Vector;

/** The formation controller. */
public final class SigmaFeedback {
    private SigmaFeedback() {}

    /** u = -σ (x̂ - x*): a step per exchange for a point, a velocity for a wheeled robot. */
    public static Vector control(double sigma, Vector estimate, Vector goal) {
        return estimate.minus(goal).times(-sigma);
    }
}
