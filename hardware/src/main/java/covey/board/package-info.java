/** The Raspberry Pi's own buses and pins, through Pi4J, and what hangs on them. */
@NullMarked
package covey.board;

import org.jspecify.annotations.NullMarked;
