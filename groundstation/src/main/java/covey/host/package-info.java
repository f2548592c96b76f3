/** A station's process: it follows the fleet's files, and begins one trial after another. */
@NullMarked
package covey.host;

import org.jspecify.annotations.NullMarked;
