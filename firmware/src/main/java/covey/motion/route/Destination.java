package covey.motion.route;

import covey.geometry.Vector;
import java.util.function.DoubleFunction;

/**
 * The robot's place in the formation, which may be travelling.
 *
 * @param after where it is so many seconds from now, at the formation's present pace
 * @param afterTravelling the same at full pace, for a formation that is waiting
 * @param exact whether a robot that has parked should set off again for a smaller error than usual
 */
public record Destination(DoubleFunction<Vector> after, DoubleFunction<Vector> afterTravelling, boolean exact) {
    public Destination shifted(Vector offset) {
        return new Destination(
                seconds -> after.apply(seconds).plus(offset),
                seconds -> afterTravelling.apply(seconds).plus(offset),
                exact);
    }

    public static Destination exactly(Vector place) {
        return new Destination(seconds -> place, seconds -> place, true);
    }
}
