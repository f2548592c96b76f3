package covey.motion;

import covey.estimation.LandmarkMap;
import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.message.Estimate;
import covey.motion.guard.NearbyRobots;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * All that motion knows of where the robot is, at one moment.
 *
 * @param reckoned its pose by dead reckoning alone
 * @param reckonedSeconds when its odometer last spoke
 * @param located whether the estimate is more than a guess
 * @param frameStdMetres how far the frame itself may be out here, where it rests on one source; otherwise 0
 * @param reckoningStdMetres the error that dead reckoning has added, where the estimate states none
 * @param errorSamples of its position, where the estimator keeps them
 *
 * @param roundTripSeconds of its latest reports and leases
 */
public record NavigationState(
        double nowSeconds,
        Estimate estimate,
        Pose reckoned,
        double reckonedSeconds,
        boolean located,
        double frameStdMetres,
        double reckoningStdMetres,
        Supplier<@Nullable Matrix> errorSamples,
        Map<String, LandmarkMap.Place> landmarks,
        NearbyRobots nearbyRobots,
        double roundTripSeconds) {}
