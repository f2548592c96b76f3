package covey.reference;

import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import covey.law.Bias;
import covey.law.OdometryNoise;
import covey.measurement.Measurement;
import covey.measurement.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One sighting. A bias here is the sensor's error: what it measured is the true value plus the biases' terms. The terms are taken at the
 * fitted values, since terms that held the measurement's own noise would shrink the whole map.
 *
 * @param to the robot that was seen; null for the landmark in {@code landmarkColumn}
 * @param bearingRadians NaN without a bearing
 * @param rangeMetres negative without a range
 * @param inflation by which its variance is multiplied, since the sightings next to it share its error
 */
record BearingRangeFactor(
        RobotUnknowns robot,
        LeverArm from,
        @Nullable LeverArm to,
        int landmarkColumn,
        float bearingRadians,
        float rangeMetres,
        float inflation)
        implements Factor {
    /** Of the Cauchy weight, in standard deviations squared. */
    static final double SCALE = 12;

    private static final double LEAST_STD = 0.002;

    /** Nearer than this, a bearing's slope would swamp the fit. */
    private static final double LEAST_METRES = 0.01;

    /** A row's residual less its biases, with the noise that the robot was told of and that of the lever. */
    record Residual(Row row, double value, double std) {
        boolean isOfRange() {
            return row.quantity() == Bias.Quantity.RANGE;
        }
    }

    boolean hasBearing() {
        return !Float.isNaN(bearingRadians);
    }

    List<Residual> residuals(double[] values) {
        return residuals(values, from.pose(values), target(values));
    }

    private Vector target(double[] values) {
        return to == null
                ? Vector.of(values[landmarkColumn], values[landmarkColumn + 1])
                : to.pose(values).position();
    }

    private List<Residual> residuals(double[] values, Pose observer, Vector target) {
        Sighting sighting = new Sighting(
                "",
                hasBearing() ? Rotation.ofRadians(bearingRadians).direction() : Vector.zero(2),
                rangeMetres < 0 ? null : Double.valueOf(rangeMetres),
                0);
        Vector apart = target.minus(observer.position());
        Vector about =
                apart.norm() < LEAST_METRES ? observer.position().plusScaled(LEAST_METRES, apart.unit()) : target;
        OdometryNoise lever =
                OdometryNoise.of(robot.rules, Math.abs(from.x()), from.turnRadians(), from.seconds(), 0, 0);
        List<Residual> residuals = new ArrayList<>(2);
        for (Row row : Measurement.of(sighting, robot.rules.sensing().sight()).linearize(observer, about)) {
            double value = row.residual();
            for (Bias bias : biasesOf(row)) {
                value -= values[robot.columnOf(bias)] * row.term(bias);
            }
            double std = Math.max(LEAST_STD, row.std());
            double ofLever = row.quantity() == Bias.Quantity.RANGE ? lever.lengthwise() : lever.heading();
            residuals.add(new Residual(row, value, Math.sqrt(std * std + ofLever)));
        }
        return residuals;
    }

    private List<Bias> biasesOf(Row row) {
        return robot.biasesOf(Objects.requireNonNull(row.quantity()));
    }

    @Override
    public void linearize(double[] values, Trust trust, Jacobian rows) {
        Pose observer = from.pose(values);
        Vector target = target(values);
        List<Residual> residuals = residuals(values, observer, target);
        double weight = Math.sqrt(
                (1 + 2 / SCALE) / (1 + mahalanobisSquared(residuals, trust) / (SCALE * trust.looseness())) / inflation);
        for (Residual residual : residuals) {
            Row row = residual.row;
            Vector byObserver =
                    row.byPosition().times(residual.isOfRange() ? 1 + values[robot.columnOf(Bias.RANGE_GAIN)] : 1);
            rows.begin(weight / trusted(residual, trust));
            from.derive(rows, values, observer.position(), byObserver, row.byHeading());
            for (Bias bias : biasesOf(row)) {
                rows.add(robot.columnOf(bias), row.term(bias));
            }
            rows.nextBlock();
            if (to == null) {
                rows.add(landmarkColumn, -byObserver.x());
                rows.add(landmarkColumn + 1, -byObserver.y());
            } else {
                to.derive(rows, values, target, byObserver.times(-1), 0);
            }
            rows.end(residual.value);
        }
    }

    static double mahalanobisSquared(List<Residual> residuals, Trust trust) {
        double sum = 0;
        for (Residual residual : residuals) {
            double stds = residual.value / trusted(residual, trust);
            sum += stds * stds;
        }
        return sum;
    }

    private static double trusted(Residual residual, Trust trust) {
        return residual.std * (residual.isOfRange() ? trust.rangeNoise() : trust.bearingNoise());
    }
}
