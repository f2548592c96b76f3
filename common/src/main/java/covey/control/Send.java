package covey.control;

import covey.geometry.Vector;

/** A robot that is about to send its partner a message. It has not yet made its own update. */
public interface Send extends Context {
    /** Its own estimate. */
    Vector own();

    /** In a broadcast, this is the candidate that was chosen, and the others get the same message. */
    String partner();

    /** False for a reply. */
    boolean isInitiator();
}
