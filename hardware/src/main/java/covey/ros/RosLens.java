package covey.ros;

import covey.fleet.HardwareConfig;
import covey.geometry.Matrix;
import covey.geometry.Vector;
import org.jspecify.annotations.Nullable;

/** Reads a {@code CameraInfo} message. */
final class RosLens {
    /** ROS lists k1, k2, p1, p2, k3, k4, k5 and k6. The tangential p1 and p2 are left out. */
    private static final int TERMS = 8;
    /** The distortion is sampled at steps of this, as the tangent of the angle from the axis, out to 72°. */
    private static final double STEP = 0.01;

    private static final double WIDEST = 3;

    private RosLens() {}

    /** Null for a camera that was never calibrated, which publishes zeros, and for a fisheye, whose model is not ours. */
    static HardwareConfig.@Nullable Lens of(RosMessage info) {
        Vector matrix = info.vector("k", 9);
        Vector terms = info.length("d") == 0
                ? Vector.zero(TERMS)
                : info.vector("d", Math.min(TERMS, info.length("d"))).resized(TERMS);
        if (!(matrix.isFinite()
                && matrix.get(0) > 1
                && matrix.get(4) > 1
                && info.text("model").matches("plumb_bob|rational_polynomial|"))) {
            return null;
        }
        int width = info.whole("width");
        int height = info.whole("height");
        Vector radial = twoTerms(terms, Math.hypot(width / matrix.get(0), height / matrix.get(4)) / 2);
        return radial.isFinite()
                ? new HardwareConfig.Lens(
                        width,
                        height,
                        matrix.get(0),
                        matrix.get(4),
                        matrix.get(2),
                        matrix.get(5),
                        radial.x(),
                        radial.y())
                : null;
    }

    /** The k1 and k2 that bend rays most nearly as all the terms do, out to the picture's corner. A rational model's own first two may be a hundred times those. */
    static Vector twoTerms(Vector terms, double cornerRadius) {
        if (terms.slice(4, 4).norm() == 0) {
            return terms.slice(0, 2);
        }
        Matrix normal = Matrix.zero(2, 2);
        Vector sum = Vector.zero(2);
        for (double radius = STEP, bent = 0; bent < cornerRadius && radius < WIDEST; radius += STEP) {
            double square = radius * radius;
            bent = radius
                    * (1 + square * (terms.get(0) + square * (terms.get(1) + square * terms.get(4))))
                    / (1 + square * (terms.get(5) + square * (terms.get(6) + square * terms.get(7))));
            Vector slope = Vector.of(radius * square, radius * square * square);
            normal = normal.plus(Matrix.outer(slope, slope));
            sum = sum.plusScaled(bent - radius, slope);
        }
        return normal.inverse().times(sum);
    }
}
