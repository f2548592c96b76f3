package covey.estimation.fusion;

import static covey.geometry.Scalars.square;
import static java.util.Objects.requireNonNullElse;

import covey.fleet.Sensing;
import covey.geometry.Matrix;
import covey.geometry.MutableMatrix;
import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.law.Bias;
import covey.measurement.Bearing;
import covey.measurement.Measurement;
import covey.measurement.Range;
import covey.measurement.Row;
import covey.message.Fusion;
import java.util.List;

/**
 * A ray's {@link Measurement} in terms of the filter's state: residual = observer × its error - target × its position error + noise. The
 * rows are in metres, across and along the line of sight.
 */
record SightingModel(Vector residual, Matrix observer, Matrix target, Matrix noise, double inflation) {
    /** Room for a covariance that has become a little too small. */
    private static final double GATE_INFLATION = 2;

    private static final double LEAST_NOISE_METRES = 0.001;

    /** Keeps a line of sight between two estimates that coincide. */
    private static final double LEAST_RANGE_METRES = 1e-6;

    /** The standard deviation is that of the two positions together. */
    static SightingModel of(
            Fusion.Ray ray, Vector target, StateLayout layout, Sensing.Sight sight, double positionStdMetres) {
        Vector apart = target.minus(ray.origin());
        Vector about = linearizationPoint(ray, apart, positionStdMetres);
        Vector lever = ray.origin().minus(ray.position());
        List<Row> rows = measurementOf(ray, sight).linearize(Pose.origin(layout.dimension()), about);
        double[] residual = new double[rows.size()];
        double[] variances = new double[rows.size()];
        var ofObserver = new MutableMatrix(rows.size(), layout.size());
        for (int index = 0; index < rows.size(); index++) {
            Row row = rows.get(index);
            double toMetres = row.quantity() == Bias.Quantity.BEARING ? row.rangeMetres() : 1;
            residual[index] = toMetres * (row.residual() + row.byPosition().dot(apart.minus(about)));
            variances[index] = ray.inflation() * square(toMetres * row.std()) + square(LEAST_NOISE_METRES);
            layout.setJacobian(ofObserver, index, toMetres, row, lever, ray.aside());
        }
        return new SightingModel(
                Vector.of(residual),
                ofObserver.view(),
                Matrix.filled(rows.size(), layout.dimension(), ofObserver::get),
                Matrix.diagonal(variances),
                ray.inflation());
    }

    private static Measurement measurementOf(Fusion.Ray ray, Sensing.Sight sight) {
        Vector stds = requireNonNullElse(ray.noise(), noiseOf(sight));
        Double metres = ray.rangeMetres();
        return Measurement.of(
                hasBearing(ray) ? new Bearing(ray.direction(), stds.get(2)) : null,
                metres == null ? null : new Range(metres, stds.get(0), stds.get(1)));
    }

    static boolean hasBearing(Fusion.Ray ray) {
        return ray.direction().norm() != 0;
    }

    /** Where the target is taken to be, from the ray's origin. */
    private static Vector linearizationPoint(Fusion.Ray ray, Vector apart, double positionStdMetres) {
        if (!hasBearing(ray)) {
            return apart;
        }
        Double measured = ray.rangeMetres();
        // Weights that depend on the measurement would bias it, so the estimates serve as soon as they are worth
        // having. Two estimates that agree with the sighting are, however uncertain their shared frame is. To
        // linearize about the measurement then would give information along the fleet's unobservable turn.
        boolean settled = positionStdMetres < 0.3 * apart.norm()
                || (measured != null
                        && apart.plusScaled(-measured, ray.direction()).norm() < 0.3 * apart.norm());
        // A target that should be ahead and is behind is as wrong as can be, however little lies across the line. A
        // range
        // shows that along the ray; a bearing alone shows it only as an angle from the estimate.
        if (settled && (measured == null || apart.dot(ray.direction()) > 0)) {
            return apart;
        }
        return ray.direction()
                .times(Math.max(LEAST_RANGE_METRES, settled || measured == null ? apart.norm() : measured));
    }

    /** The noise by which one sighting is judged to be an outlier. Inflation lowers its weight, and makes no wilder error likely. */
    Matrix singleNoise() {
        return noise.times(Math.min(1, GATE_INFLATION / inflation));
    }

    /** Turns the rows of a range and a bearing back to the shared axes, as errors of the place that they give the target. */
    Matrix alongSharedAxes(Matrix rows) {
        return target.transpose().times(rows);
    }

    /** As {@link Fusion.Ray} carries it. */
    static Vector noiseOf(Sensing.Sight sight) {
        return Vector.of(sight.rangeNoiseMetres(), sight.rangeNoiseShare(), sight.bearingNoiseRadians());
    }
}
