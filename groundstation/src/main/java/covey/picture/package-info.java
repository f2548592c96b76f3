/** Reads and draws on pictures from cameras. */
@NullMarked
package covey.picture;

import org.jspecify.annotations.NullMarked;
