/** The simulated world, and the simulated devices through which robots sense and move in it. */
@NullMarked
package covey.world;

import org.jspecify.annotations.NullMarked;
