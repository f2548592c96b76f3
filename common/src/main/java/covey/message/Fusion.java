package covey.message;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonProperty;
import covey.geometry.Vector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The pairwise filter's parts of an exchange. They are most of a robot's traffic, hence the short names. */
public final class Fusion {
    private Fusion() {}

    /**
     * A sighting along the shared axes, with the sensor's learnt errors taken out.
     *
     * @param origin where the observer was when it took the sighting
     * @param aside the sine of the bearing in the observer's own frame
     * @param position where the observer is now
     * @param inflation how many times its nominal variance the sighting counts as having
     * @param noise the observer's standard deviations: of the range, in metres and as a share, and of the bearing in radians
     */
    public record Ray(
            Vector origin,
            Vector direction,
            @JsonProperty("range") @Nullable Double rangeMetres,
            double aside,
            Vector position,
            double inflation,
            @Nullable Vector noise) {
        public Ray(
                Vector origin,
                Vector direction,
                @Nullable Double rangeMetres,
                double aside,
                Vector position,
                double inflation) {
            this(origin, direction, rangeMetres, aside, position, inflation, null);
        }
    }

    /**
     * The initiator's view.
     *
     * @param sighting the number of the request that first carried this sighting
     * @param root the lower triangle of its state's covariance's Cholesky factor, row by row
     * @param samples of the error in those parts of that state that a sighting depends on, as columns
     * @param factors its half of the pair's cross-covariance, since each exchange that may have been their last
     * @param supported whether someone other than the receiver has just borne its estimate out
     * @param lost true while it doubts its own pose
     */
    public record Question(
            long sighting,
            Ray ray,
            @JsonProperty("age") double ageSeconds,
            PackedMatrix root,
            PackedMatrix samples,
            List<Factor> factors,
            boolean supported,
            @Nullable Boolean lost) {}

    /** The basis names the exchange that the factor dates from. */
    @JsonFormat(shape = JsonFormat.Shape.ARRAY)
    public record Factor(String basis, PackedMatrix matrix) {}

    /**
     * The responder's half, done.
     *
     * @param position its own, when it was seen
     * @param surprise the squared Mahalanobis length of the sighting's residual
     * @param evidence the residual, Jacobian and noise for the initiator to apply, side by side; absent where the sighting was set aside
     * @param samples the residual that each sample of the errors would have given
     */
    public record Answer(
            Vector position,
            boolean supported,
            @Nullable Boolean lost,
            @JsonProperty("residual") double residualMetres,
            double surprise,
            @Nullable PackedMatrix evidence,
            @Nullable PackedMatrix samples) {}
}
