package covey.message;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonIgnore;
import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Scalars;
import covey.geometry.Vector;
import org.jspecify.annotations.Nullable;

/**
 * What a robot believes about itself. On wheels, the heading and the uncertainty are always navigation's.
 *
 * @param covariance of the position, where the estimator keeps one
 * @param residualMetres the recent disagreement between its sightings and the estimates; not an error
 * @param navigation where navigation puts the robot, if the position is the gossip law's
 */
public record Estimate(
        Vector position,
        double headingRadians,
        @Nullable Matrix covariance,
        @Nullable Double headingStdRadians,
        double residualMetres,
        @Nullable Vector navigation) {
    public Estimate(
            Vector position,
            double headingRadians,
            @Nullable Matrix covariance,
            @Nullable Double headingStdRadians,
            double residualMetres) {
        this(position, headingRadians, covariance, headingStdRadians, residualMetres, null);
    }

    public Pose pose() {
        return new Pose(position, Rotation.ofRadians(headingRadians));
    }

    /** The robot's best knowledge of where it really is, which the covariance describes. */
    public Estimate navigated() {
        return navigation == null
                ? this
                : new Estimate(navigation, headingRadians, covariance, headingStdRadians, residualMetres);
    }

    /** The root mean variance of a coordinate; 0 where none is kept. */
    public double stdMetres() {
        return covariance == null ? 0 : Math.sqrt(Math.max(0, covariance.trace()) / position.dimension());
    }

    @JsonIgnore
    public boolean isFinite() {
        return position.isFinite()
                && (navigation == null || navigation.isFinite())
                && Double.isFinite(
                        headingRadians + stdMetres() + residualMetres + requireNonNullElse(headingStdRadians, 0.0));
    }

    /** To a tenth of a millimetre, for the air. */
    public Estimate rounded() {
        Matrix exact = covariance;
        return new Estimate(
                position.rounded(4),
                Scalars.rounded(headingRadians, 4),
                exact == null
                        ? null
                        : Matrix.filled(
                                exact.rows(),
                                exact.columns(),
                                (row, column) -> Scalars.rounded(exact.get(row, column), 7)),
                headingStdRadians == null ? null : Scalars.rounded(headingStdRadians, 4),
                Scalars.rounded(residualMetres, 4),
                navigation == null ? null : navigation.rounded(4));
    }

    public Estimate shifted(Vector offset) {
        return new Estimate(
                position.plus(offset), headingRadians, covariance, headingStdRadians, residualMetres, navigation);
    }
}
