/** The middle layer of motion: the way round things. It may be wrong, which costs time and never safety. */
@NullMarked
package covey.motion.route;

import org.jspecify.annotations.NullMarked;
