package covey.control;

import covey.geometry.Vector;

/** One end of an exchange. At either end, i is this robot and j is its partner. */
public interface Exchange extends Context {

    /** Its own estimate, as it was when the offset was sensed. */
    Vector own();

    /** A robot or a landmark. */
    String partner();

    /** The partner's message, which by default is its estimate from before its own update. For a landmark it is the landmark's place. */
    Vector theirs();

    /** The sensed x_j - x_i, along the fleet's axes. Zero in consensus, and where only bearings are sensed. */
    Vector offset();

    /** A_ij v: by the link's weight, or by the bearing's projector. Both ends have the same. */
    Vector weigh(Vector v);

    /** The step that the paper's law would take: this robot's α, times θ where there is a leader. */
    double alpha();

    /** Whether this robot began the exchange. */
    boolean isInitiator();
}
