/** Devices that stream frames down a serial line. */
@NullMarked
package covey.serial;

import org.jspecify.annotations.NullMarked;
