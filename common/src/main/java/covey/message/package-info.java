/** What robots and the station say to each other, and how it is written on the wire. */
@NullMarked
package covey.message;

import org.jspecify.annotations.NullMarked;
