/** What takes a twist to the motors, and declares how they stop. */
@NullMarked
package covey.motion.base;

import org.jspecify.annotations.NullMarked;
