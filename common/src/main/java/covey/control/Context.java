package covey.control;

import covey.geometry.Vector;

/** What every call of a rule or a controller is given. */
public interface Context {
    String id();

    /** Since this robot's rule or controller was first asked in this run. */
    double seconds();

    /** A number from the fleet file's {@code parameters}. The robot's own value takes the place of the fleet's. */
    double parameter(String name);

    /** The same for a list of numbers. */
    Vector vector(String name);

    /** The same for a matrix, as its rows. */
    double[][] matrix(String name);

    /** A new number from 0 to 1 at each call. A run's seed decides them. */
    double random();

    /** Puts a number in the trial log, its exports and its plots. A robot may use up to 16 names. */
    void record(String name, double value);
}
