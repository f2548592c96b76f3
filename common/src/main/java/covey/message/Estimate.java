package covey.message;

import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import org.jspecify.annotations.Nullable;

/**
 * What a robot believes about itself.
 *
 * @param covariance of the position, where the estimator keeps one
 * @param residualMetres the recent disagreement between its sightings and the estimates; not an error
 */
public record Estimate(
        Vector position,
        double headingRadians,
        @Nullable Matrix covariance,
        @Nullable Double headingStdRadians,
        double residualMetres) {
    public Pose pose() {
        return new Pose(position, Rotation.ofRadians(headingRadians));
    }

    /** The root mean variance of a coordinate; 0 where none is kept. */
    public double stdMetres() {
        return covariance == null ? 0 : Math.sqrt(Math.max(0, covariance.trace()) / position.dimension());
    }

    public Estimate shifted(Vector offset) {
        return new Estimate(position.plus(offset), headingRadians, covariance, headingStdRadians, residualMetres);
    }
}
