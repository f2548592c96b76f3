/** The paper's time-slot model alone: no messages, no clocks, no loss. */
@NullMarked
package covey.slots;

import org.jspecify.annotations.NullMarked;
