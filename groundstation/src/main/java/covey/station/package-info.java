/** The ground station as a state machine. It commands and watches, and takes no part in estimation or control. */
@NullMarked
package covey.station;

import org.jspecify.annotations.NullMarked;
