package covey.motion;

import covey.annotation.Internal;
import covey.estimation.LandmarkMap;
import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.message.Estimate;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * All that motion knows of where the robot is, at one moment.
 *
 * @param reckoned its pose by dead reckoning alone
 * @param located whether the estimate is more than a guess
 * @param frameStdMetres how far the frame itself may be out here, where it rests on one source; otherwise 0
 * @param errorSamples of its position, where the estimator keeps them
 * @param standing robots that the station knows cannot drive
 * @param roundTripSeconds of its latest reports and leases
 */
@Internal
public record Whereabouts(
        double nowSeconds,
        Estimate estimate,
        Pose reckoned,
        boolean located,
        double frameStdMetres,
        Supplier<@Nullable Matrix> errorSamples,
        Map<String, LandmarkMap.Place> landmarks,
        List<String> standing,
        double roundTripSeconds) {}
