/** The covey command. */
@NullMarked
package covey.cli;

import org.jspecify.annotations.NullMarked;
