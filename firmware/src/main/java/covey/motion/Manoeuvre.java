package covey.motion;

import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.motion.base.Twist;
import covey.motion.route.Destination;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What the robot's mode asks of its body, in one control period. */
public sealed interface Manoeuvre {
    record Halt() implements Manoeuvre {}

    /** Turn on the spot, so as to see all round. */
    record Scan(boolean clockwise) implements Manoeuvre {}

    /** Stay on the spot, and face the place that it is about to make for, or else what is worth seeing. */
    record Wait(@Nullable Vector place) implements Manoeuvre {}

    /** Follow the controller, which is given the place to make for, if there is one. With a heading, it turns to that on its place. */
    record Travel(
            @Nullable Destination destination,
            Function<@Nullable Vector, Vector> controller,
            @Nullable Rotation heading)
            implements Manoeuvre {}

    /** Make this twist without feedback, or stand if there is no room for it. */
    record Test(Twist twist) implements Manoeuvre {}
}
