package covey.measurement;

import covey.geometry.Vector;
import covey.law.Bias;
import org.jspecify.annotations.Nullable;

/**
 * One independent scalar of a linearized measurement, in metres or radians.
 *
 * @param residual measured less predicted
 * @param byPosition the prediction's derivative by the observer's position; that by a sighting's target is its negative
 * @param byHeading the same by the observer's heading
 * @param std of the sensor's noise, which is 0 for an ideal sensor
 * @param quantity whose biases the measured value has; null for none
 * @param rangeMetres the predicted distance to a sighting's target
 * @param aside the sine of its predicted bearing, on which a lens's errors depend
 */
public record Row(
        double residual,
        Vector byPosition,
        double byHeading,
        double std,
        Bias.@Nullable Quantity quantity,
        double rangeMetres,
        double aside) {
    /** Of the observer alone. */
    Row(double residual, Vector byPosition, double byHeading, double std) {
        this(residual, byPosition, byHeading, std, null, 0, 0);
    }

    /** What one unit of the bias adds to the measured value. */
    public double term(Bias bias) {
        return term(bias, aside);
    }

    /** The same where the observer's heading is not at hand, but the sine of the bearing is. */
    public double term(Bias bias, double asideSeen) {
        if (bias.quantity() != quantity) {
            return 0;
        }
        // A bearing's bias turns the view in the x-y plane, as a heading of the other sign does.
        return (quantity == Bias.Quantity.BEARING ? -byHeading : 1) * bias.term(rangeMetres, asideSeen);
    }
}
