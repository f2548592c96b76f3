package covey.fleet;

import com.fasterxml.jackson.annotation.JsonIgnore;
import covey.geometry.Matrix;
import covey.geometry.Pose;
import java.util.Arrays;

/** A robot's initial pose estimate, with its standard deviations. */
public record Prior(Pose pose, double stdMetres, double stdRadians) {
    /** The standard deviation of a position that is no more than a guess. */
    public static final double UNKNOWN_METRES = 100;

    /** How well a robot is put on a mark by hand. */
    public static final double MARK_STD_METRES = 0.03;

    public static final int MARK_STD_DEGREES = 3;

    /** Of its position, then its heading. */
    public Matrix covariance() {
        double[] variances = new double[pose.position().dimension() + 1];
        Arrays.fill(variances, stdMetres * stdMetres);
        variances[variances.length - 1] = stdRadians * stdRadians;
        return Matrix.diagonal(variances);
    }

    /** Whether it says where the robot is, as opposed to being a number to start from. */
    @JsonIgnore
    public boolean isMark() {
        return stdMetres < UNKNOWN_METRES;
    }
}
