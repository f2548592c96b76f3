/** How a robot works out where it is. Part of the pure core. */
@NullMarked
package covey.estimation;

import org.jspecify.annotations.NullMarked;
