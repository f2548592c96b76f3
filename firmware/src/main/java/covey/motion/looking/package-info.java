/** The top layer of motion: when to stop for a look, and which way to face. */
@NullMarked
package covey.motion.looking;

import org.jspecify.annotations.NullMarked;
