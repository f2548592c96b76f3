package covey.firmware;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * What a robot with a process of its own tells the station of its board.
 *
 * @param powersOff whether the board is switched off when the firmware ends with {@link Orders#POWER_OFF_STATUS}
 * @param credentials the folder with the key that checks signed code
 */
record Installation(
        String fleetDigest,
        String safetyDigest,
        boolean powersOff,
        @Nullable Path credentials) {}
