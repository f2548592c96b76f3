/** The trial log: what it holds, and how it is written and read. */
@NullMarked
package covey.trial;

import org.jspecify.annotations.NullMarked;
