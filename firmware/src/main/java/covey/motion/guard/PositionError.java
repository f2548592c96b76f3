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
 *
 * @param samples of its error, as columns
 */
public record PositionError(Matrix toRoom, boolean checked, Supplier<Matrix> samples) {
    /** Where it is largest. */
    double stdMetres() {
        return largestStdMetres(toRoom);
    }

    /** Along a unit vector. */
    double stdMetresAlong(double x, double y) {
        return Math.sqrt(
                Math.max(0, x * x * toRoom.get(0, 0) + 2 * x * y * toRoom.get(0, 1) + y * y * toRoom.get(1, 1)));
    }

    private static double largestStdMetres(Matrix covariance) {
        return Math.sqrt(covariance.largestVariance());
    }

    /** Two robots may meet from any side, so this is the error between them where it is largest. What they have in common cancels between their samples. */
    double stdBetween(double theirStdMetres, @Nullable PackedMatrix theirSamples) {
        Matrix theirs = theirSamples == null ? null : theirSamples.unpack(2, ErrorSamples.SIZE);
        return theirs == null
                ? Math.sqrt(toRoom.largestVariance() + theirStdMetres * theirStdMetres)
                : largestStdMetres(ErrorSamples.covariance(samples.get().minus(theirs), 2));
    }
}
