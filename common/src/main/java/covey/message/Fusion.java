package covey.message;

import covey.geometry.Matrix;
import covey.geometry.Vector;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The pairwise filter's parts of an exchange. */
public final class Fusion {
    private Fusion() {}

    /**
     * The initiator's view of the responder, reduced to what the update needs.
     *
     * @param origin where the initiator was when it took the sighting
     * @param direction the sighting along the shared axes, with the sensor's learnt bias taken out
     * @param inflation how many times its nominal variance the sighting counts as having
     * @param covariance of the initiator's state
     * @param position the initiator's, now
     * @param factors its half of the pair's cross-covariance, for each exchange that the responder may last have finished
     */
    public record Question(
            Vector origin,
            Vector direction,
            @Nullable Double rangeMetres,
            double ageSeconds,
            double inflation,
            Vector position,
            Matrix covariance,
            Map<String, Matrix> factors,
            boolean lost) {}

    /**
     * What the initiator needs for its own half: it moves by gain × innovation.
     *
     * @param position the responder's, when it was seen
     * @param basis the exchange whose factors were used
     * @param update absent where the responder took nothing from the sighting
     */
    public record Answer(
            Vector position,
            double stdMetres,
            boolean lost,
            double residualMetres,
            double surprise,
            @Nullable String basis,
            @Nullable Update update) {}

    /**
     * The update.
     *
     * @param innovation the sighting's residual
     * @param covariance the innovation's
     * @param cross the covariance of the initiator's state, as it was asked with, and the innovation
     */
    public record Update(Vector innovation, Matrix covariance, Matrix cross) {}
}
