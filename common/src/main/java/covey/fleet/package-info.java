/** The fleet file, and what each robot is told from it. */
@NullMarked
package covey.fleet;

import org.jspecify.annotations.NullMarked;
