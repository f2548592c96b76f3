/** The adapters around the core: devices, the stop latch, and the program that runs one robot. */
@NullMarked
package covey.firmware;

import org.jspecify.annotations.NullMarked;
