package covey.estimation.navigation;

import covey.estimation.fusion.PairwiseKalmanFilter;
import covey.fleet.Rules;
import covey.fleet.Sensing;
import covey.geometry.Matrix;
import covey.geometry.Scalars;
import covey.geometry.Vector;
import covey.law.Bias;

/**
 * The errors that a wheeled fleet shares and that no check can show, as a covariance to add to the filter's. They move all robots alike,
 * so they widen the margins to the room, and not those between robots.
 */
final class UndetectableErrors {
    /** Two landmarks cannot outvote each other, so one that is a little out is followed. This is the error that is allowed for that. */
    private static final double FEW_LANDMARKS_STD_METRES = 0.05;

    private static final int LANDMARKS_TO_OUTVOTE = 3;

    /** Without a gyro, robots that see only each other share one robot's veer, and their frame turns with it. Of three, each takes a third. */
    private static final double SHARED_VEER = 1.0 / 3;

    private final Rules rules;
    private Vector unanchoredMetres;
    private double unanchoredPathMetres;

    /** How far a veer of one radian a metre would have carried the robot aside since it was last anchored. */
    private Vector asidePerVeer = Vector.zero(2);

    UndetectableErrors(Rules rules) {
        this.rules = rules;
        unanchoredMetres = Vector.zero(rules.dimension());
    }

    /** The robot has moved by this much. It is anchored by anything that ties it to the room. */
    void move(Vector displacement, boolean anchored) {
        unanchoredMetres = anchored ? Vector.zero(rules.dimension()) : unanchoredMetres.plus(displacement);
        if (rules.hasWheels()) {
            unanchoredPathMetres = anchored ? 0 : unanchoredPathMetres + displacement.norm();
            asidePerVeer =
                    anchored ? Vector.zero(2) : asidePerVeer.plusScaled(unanchoredPathMetres, displacement.left());
        }
    }

    Matrix covariance(PairwiseKalmanFilter filter) {
        if (!rules.hasWheels()) {
            return Matrix.zero(rules.dimension(), rules.dimension());
        }
        // Robots that drive together learn only a part of a wrong wheel size, so as much again is allowed for.
        Vector unlearnt = unanchoredMetres.times(filter.bias(Bias.PATH_GAIN));
        boolean hasCompass = rules.sensing().heading().source() == Sensing.HeadingSource.COMPASS;
        int landmarks = rules.landmarks().size();
        Vector aside = asidePerVeer.times(hasCompass || landmarks > 0 ? 0 : SHARED_VEER * filter.bias(Bias.VEER));
        double variance = landmarks > 0 && landmarks < LANDMARKS_TO_OUTVOTE && !rules.matchesScans()
                ? filter.harshness() * Scalars.square(FEW_LANDMARKS_STD_METRES)
                : 0;
        return Matrix.filled(
                2,
                2,
                (row, column) -> unlearnt.get(row) * unlearnt.get(column)
                        + aside.get(row) * aside.get(column)
                        + (row == column ? variance : 0));
    }
}
