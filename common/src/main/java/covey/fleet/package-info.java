/** A fleet as its file describes it, and what each robot is told of that. */
@NullMarked
package covey.fleet;

import org.jspecify.annotations.NullMarked;
