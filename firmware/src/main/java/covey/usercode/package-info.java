/** Runs a user's rule or controller, in Java or in Python, so that nothing it does can hold up the control loop. */
@NullMarked
package covey.usercode;

import org.jspecify.annotations.NullMarked;
