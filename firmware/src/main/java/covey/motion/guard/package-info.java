/** The lowest layer of motion: the claims on the floor, and the guard that keeps the robot to them. */
@NullMarked
package covey.motion.guard;

import org.jspecify.annotations.NullMarked;
