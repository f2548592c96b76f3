package covey.estimation.gossip;

import static covey.geometry.Scalars.square;

import covey.device.Motion;
import covey.fleet.Rules;
import covey.geometry.Matrix;
import covey.geometry.Vector;
import covey.law.Bias;

/**
 * A Kalman filter of the heading, the veer and the turn gain, for wheels without a heading sensor. Unequal wheels veer by some 10° a metre.
 * A fixed gain lags behind that, and the law then moves the position to fit the wrong heading.
 */
final class HeadingFilter implements HeadingCorrection {
    /** Gossip states no uncertainty, so the two ends of a sighting are taken to be this far out against each other. */
    private static final double BETWEEN_STD_METRES = 0.1;

    private static final double BEARING_STD_RADIANS = 0.02;
    private static final double FOUND_STD_RADIANS = 0.045;

    /** In (rad/m)² for each metre driven, so that a veer which changes is learnt again. */
    private static final double VEER_WALK = 1e-4;

    private final Rules rules;
    private double gain;
    private double veerRadiansPerMetre;
    private double turnGain;
    private Matrix covariance;

    HeadingFilter(Rules rules) {
        this.rules = rules;
        gain = rules.gains().heading();
        covariance = firstCovariance(rules);
    }

    private static Matrix firstCovariance(Rules rules) {
        return Matrix.diagonal(
                square(FOUND_STD_RADIANS), square(Bias.VEER.std(rules)), square(Bias.TURN_GAIN.std(rules)));
    }

    @Override
    public double move(Motion motion, double seconds, double noise) {
        double metres = motion.pathMetres().x();
        double radians = motion.turnRadians();
        Matrix transition = Matrix.ofRows(Vector.of(1, metres, radians), Vector.axis(3, 1), Vector.axis(3, 2));
        covariance = transition.carry(covariance).plus(Matrix.diagonal(noise, VEER_WALK * Math.abs(metres), 0));
        return radians * (1 + turnGain) + veerRadiansPerMetre * metres;
    }

    @Override
    public double see(double offRadians, double rangeMetres) {
        return update(offRadians, square(BETWEEN_STD_METRES / rangeMetres) + square(BEARING_STD_RADIANS));
    }

    @Override
    public double face(double offRadians) {
        return update(offRadians, square(rules.sensing().heading().noiseRadians()));
    }

    private double update(double offRadians, double noise) {
        Vector cross = covariance.row(0);
        double weight = Math.min(gain / cross.get(0), 1 / (cross.get(0) + noise));
        Vector correction = cross.times(weight * offRadians);
        veerRadiansPerMetre += correction.get(1);
        turnGain += correction.get(2);
        covariance = covariance.minus(Matrix.outer(cross, cross).times(weight));
        return correction.get(0);
    }

    /** The biases go too, since a slip may have taught them. */
    @Override
    public void restart() {
        veerRadiansPerMetre = 0;
        turnGain = 0;
        covariance = firstCovariance(rules);
    }

    @Override
    public void retune(double newGain) {
        gain = newGain;
    }

    @Override
    public double variance() {
        return Math.min(1, covariance.get(0, 0));
    }
}
