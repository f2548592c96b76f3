/** What a robot has lately seen, for the supervisor, the guard and a user's controller to read. */
@NullMarked
package covey.estimation.tracks;

import org.jspecify.annotations.NullMarked;
