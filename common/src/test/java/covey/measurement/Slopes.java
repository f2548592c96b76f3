package covey.measurement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;

/** A random observer and target, about which a measurement's derivatives are checked against finite differences. */
record Slopes(Pose observer, Vector target) {
    private static final double STEP = 1e-6;

    static Slopes in(int dimension) {
        Random random = new Random(dimension);
        return new Slopes(
                new Pose(Vector.gaussian(dimension, random), Rotation.ofRadians(random.nextDouble(-3, 3))),
                Vector.gaussian(dimension, random).times(3));
    }

    /** Where the observer truly sees the target. */
    Vector offset() {
        return observer.toOwn(target);
    }

    List<Row> rowsOf(Measurement measurement) {
        return measurement.linearize(observer, target);
    }

    void check(Measurement measurement) {
        assertSlope(measurement, step -> new Slopes(observer.turned(step), target), Row::byHeading);
        for (int index = 0; index < target.dimension(); index++) {
            Vector axis = Vector.axis(target.dimension(), index);
            assertSlope(
                    measurement,
                    step -> new Slopes(observer.shifted(axis.times(step)), target),
                    row -> row.byPosition().dot(axis));
            assertSlope(
                    measurement,
                    step -> new Slopes(observer, target.plusScaled(step, axis)),
                    row -> row.quantity() == null ? 0 : -row.byPosition().dot(axis));
        }
    }

    private void assertSlope(Measurement measurement, DoubleFunction<Slopes> moved, ToDoubleFunction<Row> claimed) {
        List<Row> rows = rowsOf(measurement);
        List<Row> before = moved.apply(-STEP).rowsOf(measurement);
        List<Row> after = moved.apply(STEP).rowsOf(measurement);
        for (int row = 0; row < rows.size(); row++) {
            // The residual falls as the prediction rises.
            double slope = (before.get(row).residual() - after.get(row).residual()) / (2 * STEP);
            assertThat(claimed.applyAsDouble(rows.get(row))).isCloseTo(slope, within(1e-6));
        }
    }
}
