package covey.web;

import covey.input.BadInputException;
import covey.station.RefusedException;
import io.javalin.http.Context;

/**
 * Refuses a command that was held up on its way, or that a stop has overtaken. Every answer carries the station's clock, and a caller
 * sends the latest reading back with its command. A caller that sends none is taken to be on time.
 */
public final class CommandExpiry {
    public static final String HEADER = "Covey-Clock";

    private static final long MOST_AGE_MILLIS = 3000;

    /** The time of day tells a later station's clock from this one's, and counting from there keeps it from jumping. */
    private final long originMillis = System.currentTimeMillis() - System.nanoTime() / 1_000_000;

    /** A station begins with the fleet stopped. */
    private volatile long stoppedMillis = nowMillis();

    long nowMillis() {
        return originMillis + System.nanoTime() / 1_000_000;
    }

    void noteStop() {
        stoppedMillis = nowMillis();
    }

    boolean hasStoppedSince(long millis) {
        return millis < stoppedMillis;
    }

    /** To be called once the whole request has come. */
    void requireFresh(Context context) {
        String given = context.header(HEADER);
        if (given == null) {
            return;
        }
        if (!given.matches("\\d{1,18}")) {
            throw new BadInputException("The header " + HEADER + " must be the number that an earlier answer gave.");
        }
        long issuedMillis = Long.parseLong(given);
        if (hasStoppedSince(issuedMillis)) {
            throw new RefusedException(
                    "A stop has overtaken the command, so it was not carried out. Give it again if you still want it.");
        }
        if (Math.abs(nowMillis() - issuedMillis) > MOST_AGE_MILLIS) {
            throw new RefusedException(
                    "The command came too late, so it was not carried out. Give it again if you still want it.");
        }
    }
}
