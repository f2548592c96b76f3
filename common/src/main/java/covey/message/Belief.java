package covey.message;

import covey.geometry.Matrix;
import covey.geometry.Vector;
import org.jspecify.annotations.Nullable;

/**
 * Either half of a belief propagation exchange.
 *
 * @param mean where the sender is, by all that it knows except what the receiver told it
 * @param covariance of that mean
 * @param samples of that mean's error, as columns
 * @param direction the mean of the sender's bearings to the receiver
 * @param sightings how many went into that mean
 */
public record Belief(
        Vector mean,
        Matrix covariance,
        Matrix samples,
        @Nullable Vector direction,
        long sightings) {}
