/** Fault detection and exclusion: which of the sources that speak of the robot's pose agree, and which is wrong. */
@NullMarked
package covey.estimation.integrity;

import org.jspecify.annotations.NullMarked;
