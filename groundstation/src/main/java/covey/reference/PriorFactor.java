package covey.reference;

import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.measurement.Measurement;
import covey.measurement.Position;
import covey.measurement.Row;
import java.util.List;
import java.util.function.Consumer;

/** What was said of an unknown beforehand, or measured of it directly. A place or heading that the rest contradicts loses its weight. */
final class PriorFactor {
    private static final double KNEE = 16;
    private static final double LEAST_STD = 0.001;

    /** However well something was measured, a first guess this far from it does not show it to be wrong. */
    private static final double SLACK = 0.02;

    private PriorFactor() {}

    /** A position or a heading of a robot. */
    static Factor ofPose(LeverArm lever, Measurement measurement) {
        return (values, trust, rows) -> {
            Pose pose = lever.pose(values);
            add(
                    measurement.linearize(pose, pose.position()),
                    trust,
                    rows,
                    row -> lever.derive(rows, values, pose.position(), row.byPosition(), row.byHeading()));
        };
    }

    static Factor ofLandmark(int column, Position measurement) {
        return (values, trust, rows) -> {
            Vector place = Vector.of(values[column], values[column + 1]);
            add(measurement.linearize(Pose.at(place), place), trust, rows, row -> {
                rows.add(column, row.byPosition().x());
                rows.add(column + 1, row.byPosition().y());
            });
        };
    }

    /** A plain Gaussian, which never gives way. */
    static Factor ofValue(int column, double mean, double std) {
        return (values, trust, rows) -> {
            rows.begin(1 / std);
            rows.add(column, 1);
            rows.end(mean - values[column]);
        };
    }

    /** The rows of one measurement stand or fall together. */
    private static void add(List<Row> measured, Factor.Trust trust, Jacobian rows, Consumer<Row> derive) {
        double mahalanobisSquared = 0;
        for (Row row : measured) {
            mahalanobisSquared += row.residual() * row.residual() / (row.std() * row.std() + SLACK * SLACK);
        }
        for (Row row : measured) {
            rows.begin(Factor.flatTop(mahalanobisSquared, KNEE * trust.looseness()) / Math.max(LEAST_STD, row.std()));
            derive.accept(row);
            rows.end(row.residual());
        }
    }
}
