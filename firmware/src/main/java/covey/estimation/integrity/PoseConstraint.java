package covey.estimation.integrity;

import covey.estimation.SensorError;
import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.law.Bias;
import covey.measurement.Bearing;
import covey.measurement.BearingRange;
import covey.measurement.Heading;
import covey.measurement.Measurement;
import covey.measurement.Position;
import covey.measurement.Range;
import covey.measurement.Row;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One measurement that constraints a local frame, such as the robot's own, to the fleet's.
 *
 * @param own true if the observer is in the local frame and the target in the fleet's; false for the reverse
 */
public record PoseConstraint(Measurement measurement, Pose observer, Vector target, boolean own, Allowance allowance) {
    /** Keeps the weight of an ideal sensor finite, in metres or radians. */
    private static final double LEAST_STD = 1e-3;

    /**
     * The errors besides one sighting's noise, as standard deviations.
     *
     * @param noiseShare how much of that noise's variance is left, where the constraint stands for several sightings
     * @param placeMetres of the observer's and the target's places together
     */
    public record Allowance(double noiseShare, SensorError sensor, double placeMetres, double headingRadians) {
        public static final Allowance NONE = new Allowance(1, SensorError.NONE, 0, 0);

        double std(Row row) {
            double lasting = row.quantity() == null
                    ? 0
                    : row.quantity() == Bias.Quantity.RANGE
                            ? sensor.rangeStdMetres(row.rangeMetres())
                            : sensor.bearingRadians();
            return Math.sqrt(noiseShare * row.std() * row.std()
                    + lasting * lasting
                    + placeMetres * placeMetres * row.byPosition().dot(row.byPosition())
                    + headingRadians * headingRadians * row.byHeading() * row.byHeading()
                    + LEAST_STD * LEAST_STD);
        }
    }

    /** A row in standard deviations: its residual, and its prediction's slope by the local frame's position and heading. */
    record Term(double residual, Vector slope) {}

    /** One point, as the two frames have it. */
    record Match(Vector local, Vector fleet) {}

    /** A local pose is measured directly, as by a mark. */
    public static PoseConstraint of(Measurement measurement, Pose local) {
        return new PoseConstraint(measurement, local, local.position(), true, Allowance.NONE);
    }

    /** Given where the local frame lies in the fleet's. */
    void linearize(Pose frame, List<Term> terms) {
        Pose from = own ? frame.then(observer) : observer;
        Vector to = own ? target : frame.toOuter(target);
        Vector lever = (own ? from.position() : to).minus(frame.position());
        int dimension = lever.dimension();
        for (Row row : measurement.linearize(from, to)) {
            Vector byShift = row.byPosition().times(own ? 1 : -1);
            double[] slope = byShift.resized(dimension + 1).toArray();
            slope[dimension] = (own ? row.byHeading() : 0)
                    + (dimension < 2 ? 0 : byShift.y() * lever.x() - byShift.x() * lever.y());
            double std = allowance.std(row);
            terms.add(new Term(row.residual() / std, Vector.of(slope).times(1 / std)));
        }
    }

    /** How far the robot would have to be from where that frame puts it, for this to hold. */
    double missMetres(Pose frame) {
        List<Term> terms = new ArrayList<>();
        linearize(frame, terms);
        double squared = 0;
        for (Term term : terms) {
            double perMetre = term.slope.slice(0, frame.position().dimension()).norm();
            squared += perMetre == 0 ? 0 : term.residual * term.residual / (perMetre * perMetre);
        }
        return Math.sqrt(squared);
    }

    /** Null unless it fixes a whole point. */
    @Nullable
    Match match() {
        if (measurement instanceof Position fix) {
            return new Match(observer.position(), fix.metres());
        }
        if (!(measurement instanceof BearingRange)) {
            return null;
        }
        return own ? new Match(summary(), target) : new Match(target, summary());
    }

    /** What it measured, in a form that stays the same while the robot moves, as far as there is one. */
    Vector summary() {
        if (measurement instanceof BearingRange both) {
            return observer.toOuter(
                    both.bearing().direction().times(both.range().metres()));
        }
        if (measurement instanceof Bearing bearing) {
            return observer.heading().rotate(bearing.direction());
        }
        if (measurement instanceof Heading compass) {
            return compass.heading().minus(observer.heading()).direction();
        }
        return measurement instanceof Position fix ? fix.metres() : Vector.of(((Range) measurement).metres());
    }

    /** In another local frame, in which this one lies at that pose. */
    PoseConstraint moved(Pose frame, Allowance other) {
        return new PoseConstraint(
                measurement, own ? frame.then(observer) : observer, own ? target : frame.toOuter(target), own, other);
    }
}
