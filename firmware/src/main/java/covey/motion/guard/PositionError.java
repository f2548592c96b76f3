package covey.motion.guard;

import covey.estimation.ErrorSamples;
import covey.geometry.Matrix;
import covey.message.PackedMatrix;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * How wrong the robot's own position may be.
 *
 * @param toRoom the covariance of its error against the room
 * @param checked false if the frame rests on one source, so that the room itself may not be where the robot thinks
 * @param stdMetres against its neighbours, where that is largest
 * @param samples of its error, as columns, where the estimator keeps them
 */
public record PositionError(Matrix toRoom, boolean checked, double stdMetres, Supplier<@Nullable Matrix> samples) {
    public static double largestStdMetres(Matrix covariance) {
        return Math.sqrt(covariance.largestVariance());
    }

    /** Two robots may meet from any side, so this is the error between them where it is largest. What they have in common cancels between their samples. */
    double stdBetween(double theirStdMetres, @Nullable PackedMatrix theirSamples) {
        Matrix theirs = theirSamples == null ? null : theirSamples.unpack(2, ErrorSamples.SIZE);
        Matrix own = theirs == null ? null : samples.get();
        return own == null || theirs == null
                ? Math.sqrt(stdMetres * stdMetres + theirStdMetres * theirStdMetres)
                : largestStdMetres(ErrorSamples.covariance(own.minus(theirs).toEjml(), 2));
    }
}
