/** One small interface per device, and what a robot reads from and commands through them. */
@NullMarked
package covey.device;

import org.jspecify.annotations.NullMarked;
