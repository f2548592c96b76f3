package covey.estimation;

import covey.fleet.Rules;
import covey.geometry.Matrix;
import covey.geometry.Vector;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Where each quantity stands in a filter's state: the position, the heading, then the errors that these robots have. */
record StateLayout(int dimension, List<OwnError> errors) {
    static StateLayout of(Rules rules) {
        return new StateLayout(
                rules.dimension(),
                Stream.of(OwnError.values())
                        .filter(error -> error.std(rules) > 0)
                        .toList());
    }

    int heading() {
        return dimension;
    }

    int firstError() {
        return dimension + 1;
    }

    int size() {
        return firstError() + errors.size();
    }

    /** How a measured quantity changes with each part of the state. */
    Vector slope(OwnError.Quantity quantity, ToDoubleFunction<OwnError> term) {
        double[] slope = new double[size()];
        for (int index = 0; index < errors.size(); index++) {
            slope[firstError() + index] =
                    errors.get(index).quantity == quantity ? term.applyAsDouble(errors.get(index)) : 0;
        }
        return Vector.of(slope);
    }

    /** How the end of a lever moves as the robot turns by one radian. */
    static double swing(Vector lever, int axis) {
        return lever.dimension() < 2 || axis > 1 ? 0 : axis == 0 ? -lever.y() : lever.x();
    }

    /** The Jacobian of a point that is fixed to the robot, this far from its centre. */
    Matrix ofPoint(Vector lever) {
        return Matrix.filled(
                dimension, size(), (axis, column) -> column == heading() ? swing(lever, axis) : column == axis ? 1 : 0);
    }

    boolean bearsOnSightings(int index) {
        OwnError.Quantity quantity = index < firstError() ? null : errors.get(index - firstError()).quantity;
        return quantity != OwnError.Quantity.PATH && quantity != OwnError.Quantity.TURN;
    }
}
