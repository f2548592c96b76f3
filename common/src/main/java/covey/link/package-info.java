/** The MQTT connection, and the loop that runs an actor on it in real time. */
@NullMarked
package covey.link;

import org.jspecify.annotations.NullMarked;
