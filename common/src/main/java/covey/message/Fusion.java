package covey.message;

import covey.geometry.Matrix;
import covey.geometry.Vector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The pairwise filter's parts of an exchange. */
public final class Fusion {
    private Fusion() {}

    /**
     * A sighting along the shared axes, with the sensor's learnt errors taken out.
     *
     * @param origin where the observer was when it took the sighting
     * @param aside the sine of the bearing in the observer's own frame
     * @param position where the observer is now
     * @param inflation how many times its nominal variance the sighting counts as having
     */
    public record Ray(
            Vector origin,
            Vector direction,
            @Nullable Double rangeMetres,
            double aside,
            Vector position,
            double inflation) {}

    /**
     * The initiator's view.
     *
     * @param sighting the number of the request that first carried this sighting
     * @param covariance of its whole state
     * @param samples of that state's error, as columns
     * @param factors its half of the pair's cross-covariance, since each exchange that may have been their last
     * @param supported whether someone other than the receiver has just borne its estimate out
     */
    public record Question(
            long sighting,
            Ray ray,
            double ageSeconds,
            Matrix covariance,
            Matrix samples,
            List<Factor> factors,
            boolean supported) {}

    /** The basis names the exchange that the factor dates from. */
    public record Factor(String basis, Matrix matrix) {}

    /**
     * The responder's half, done.
     *
     * @param position its own, when it was seen
     * @param surprise the squared Mahalanobis length of the sighting's residual
     * @param evidence what the initiator is to apply; absent where the sighting was set aside
     */
    public record Answer(
            Vector position,
            boolean supported,
            double residualMetres,
            double surprise,
            @Nullable Evidence evidence) {}

    /**
     * A linear measurement of one robot's state: residual = jacobian × error + noise of this covariance.
     *
     * @param samples the residual that each sample of the errors would have given
     */
    public record Evidence(Vector residual, Matrix jacobian, Matrix noise, Matrix samples) {}
}
