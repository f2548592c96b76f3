package covey.estimation.fusion;

import covey.fleet.Rules;
import covey.geometry.Matrix;
import covey.geometry.MutableMatrix;
import covey.geometry.Vector;
import covey.law.Bias;
import covey.measurement.Row;
import java.util.List;
import java.util.stream.Stream;

/** Where each quantity stands in a filter's state: the position, the heading, then the biases that these robots have. */
record StateLayout(int dimension, List<Bias> biases) {
    static StateLayout of(Rules rules) {
        return new StateLayout(
                rules.dimension(),
                Stream.of(Bias.values()).filter(bias -> bias.std(rules) > 0).toList());
    }

    int heading() {
        return dimension;
    }

    int firstBias() {
        return dimension + 1;
    }

    int size() {
        return firstBias() + biases.size();
    }

    Bias biasAt(int part) {
        return biases.get(part - firstBias());
    }

    /**
     * Writes one row of a measurement's Jacobian, times the scale. The biases in the state are corrections, to be added to what was measured.
     *
     * @param lever from the robot's centre now to where it measured
     */
    void setJacobian(MutableMatrix jacobian, int index, double scale, Row row, Vector lever, double aside) {
        double byHeading = row.byHeading();
        for (int axis = 0; axis < dimension; axis++) {
            jacobian.set(index, axis, scale * row.byPosition().get(axis));
            byHeading += row.byPosition().get(axis) * turnDerivative(lever, axis);
        }
        jacobian.set(index, heading(), scale * byHeading);
        for (int part = firstBias(); part < size(); part++) {
            jacobian.set(index, part, -scale * row.term(biasAt(part), aside));
        }
    }

    /** How the end of a lever moves as the robot turns by one radian. */
    static double turnDerivative(Vector lever, int axis) {
        return lever.dimension() < 2 || axis > 1 ? 0 : axis == 0 ? -lever.y() : lever.x();
    }

    /** The Jacobian of a point that is fixed to the robot, this far from its centre. */
    Matrix ofPoint(Vector lever) {
        MutableMatrix jacobian = new MutableMatrix(dimension, size());
        for (int axis = 0; axis < dimension; axis++) {
            jacobian.set(axis, axis, 1);
            jacobian.set(axis, heading(), turnDerivative(lever, axis));
        }
        return jacobian.view();
    }

    double positionStdMetres(Matrix covariance) {
        double variance = 0;
        for (int axis = 0; axis < dimension; axis++) {
            variance += covariance.get(axis, axis);
        }
        return Math.sqrt(variance);
    }

    boolean bearsOnSightings(int index) {
        Bias.Quantity quantity = index < firstBias() ? null : biasAt(index).quantity();
        return quantity != Bias.Quantity.PATH && quantity != Bias.Quantity.TURN;
    }
}
