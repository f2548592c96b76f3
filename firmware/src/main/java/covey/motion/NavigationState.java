package covey.motion;

import covey.estimation.LandmarkMap;
import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.message.Estimate;
import covey.motion.guard.NearbyRobots;
import java.util.Map;
import java.util.function.Supplier;

/**
 * All that motion knows of where the robot is, at one moment.
 *
 * @param reckoned its pose by dead reckoning alone
 * @param reckonedSeconds when its odometer last spoke
 * @param located whether the estimate is more than a guess
 * @param roomTrusted false while the frame rests on one source, so that the room may not be where the robot thinks
 * @param errorSamples of its position
 * @param roundTripSeconds of its latest reports and leases
 */
public record NavigationState(
        double nowSeconds,
        Estimate estimate,
        Pose reckoned,
        double reckonedSeconds,
        boolean located,
        boolean roomTrusted,
        Supplier<Matrix> errorSamples,
        Map<String, LandmarkMap.Place> landmarks,
        NearbyRobots nearbyRobots,
        double roundTripSeconds) {}
