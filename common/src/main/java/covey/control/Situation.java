package covey.control;

import covey.geometry.Vector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one robot knows at one moment. Places are in metres, in the fleet's frame. */
public interface Situation extends Context {

    /** The robot's own estimate. */
    Vector position();

    /** Its place in the formation, or null if it has none. */
    @Nullable
    Vector goal();

    /** The robots within sensing range that it has lately exchanged with, nearest first. */
    List<Neighbour> neighbours();

    /** Up to 8 numbers, which ride on this robot's next exchanges. */
    void share(Vector values);

    /** The robot's own estimate, counter-clockwise from the fleet's x. It is 0 for a point that shares the fleet's axes. */
    default double headingRadians() {
        return 0;
    }

    /** The latest sighting of each robot and landmark that it has seen in the last 5 s, by their ids. */
    default List<Observation> observations() {
        return List.of();
    }
}
