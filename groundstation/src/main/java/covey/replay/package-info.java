/** Runs the real firmware on recorded inputs. */
@NullMarked
package covey.replay;

import org.jspecify.annotations.NullMarked;
