/** The robot as a pure state machine: no thread, clock, socket, static state or unseeded randomness. */
@NullMarked
package covey.robot;

import org.jspecify.annotations.NullMarked;
