/** How far a fleet is from the truth and from its formation. */
@NullMarked
package covey.score;

import org.jspecify.annotations.NullMarked;
