package covey.control;

import covey.geometry.Vector;
import java.util.List;

/** What a robot knows when its clock wakes it to gossip. */
public interface Wake extends Context {

    /** Its own estimate. */
    Vector own();

    /** Those that its links lead to or, in a fleet without links, those that it has just seen. Never empty. */
    List<String> candidates();

    /** The candidate that was drawn by the links' probabilities. */
    String drawn();
}
