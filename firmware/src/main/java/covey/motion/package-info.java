/** How a robot gets to its place without touching anything. Part of the pure core. */
@NullMarked
package covey.motion;

import org.jspecify.annotations.NullMarked;
