package covey.room;

import covey.geometry.Vector;
import java.util.List;

/**
 * An obstacle of the simulated world that walks along a path once, and then stands.
 *
 * @param shape where it starts
 * @param path the offsets from there that it passes, in metres
 * @param speed in m/s
 */
public record Walker(Room.Obstacle shape, List<Vector> path, double speed) {}
