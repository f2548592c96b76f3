/** The broker that Covey brings along. */
@NullMarked
package covey.broker;

import org.jspecify.annotations.NullMarked;
