package covey.motion.guard;

import java.util.List;

/**
 * What the station says of the other robots. It comes with the lease, so a robot that may move always has it.
 *
 * @param standing those that cannot drive, and so answer no claim
 * @param near those that can, and are so near that this one must hear them before it moves
 */
public record NearbyRobots(List<String> standing, List<String> near) {
    public static final NearbyRobots NONE = new NearbyRobots(List.of(), List.of());
}
