/** Whether a fleet will converge, how fast, to what, and what would make it better. */
@NullMarked
package covey.analysis;

import org.jspecify.annotations.NullMarked;
