package covey.camera;

import boofcv.abst.geo.bundle.SceneStructureMetric;
import covey.fleet.HardwareConfig;
import covey.geometry.Vector;
import georegression.struct.point.Point2D_F64;
import georegression.struct.point.Point3D_F64;
import georegression.struct.se.Se3_F64;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/** How well views of a board fix a lens: the covariance of the least-squares fit, with each view's pose eliminated. */
final class LensUncertainty {
    /** Corners are never found better than this, however well they happen to fit. */
    private static final double LEAST_ERROR_PIXELS = 0.1;

    private static final double STEP = 1e-5;

    private LensUncertainty() {}

    /** The largest standard deviation among fx, fy, cx and cy, as a share of the focal length. */
    static double share(
            HardwareConfig.Lens lens,
            SceneStructureMetric views,
            int count,
            List<Point2D_F64> corners,
            double errorPixels) {
        SimpleMatrix information = new SimpleMatrix(6, 6);
        try {
            for (int view = 0; view < count; view++) {
                SimpleMatrix slopes = slopes(lens, views.getParentToView(view), corners);
                SimpleMatrix ofLens = slopes.cols(0, 6);
                SimpleMatrix ofPose = slopes.cols(6, 12);
                SimpleMatrix unexplained = ofLens.minus(ofPose.mult(ofPose.solve(ofLens)));
                information = information.plus(unexplained.transpose().mult(unexplained));
            }
            SimpleMatrix covariance = information.invert();
            return Math.max(LEAST_ERROR_PIXELS, errorPixels)
                    * Math.sqrt(IntStream.range(0, 4)
                            .mapToDouble(index -> Math.abs(covariance.get(index, index)))
                            .max()
                            .orElseThrow())
                    / Math.abs(lens.fx());
        } catch (org.ejml.data.SingularMatrixException e) {
            return Double.POSITIVE_INFINITY;
        }
    }

    private static SimpleMatrix slopes(HardwareConfig.Lens lens, Se3_F64 pose, List<Point2D_F64> corners) {
        SimpleMatrix slopes = new SimpleMatrix(2 * corners.size(), 12);
        for (int corner = 0; corner < corners.size(); corner++) {
            Point3D_F64 point =
                    pose.transform(new Point3D_F64(corners.get(corner).x, corners.get(corner).y, 0), new Point3D_F64());
            for (int unknown = 0; unknown < 12; unknown++) {
                Vector change = Vector.axis(12, unknown).times(STEP);
                Vector slope = pixel(lens, point, change)
                        .minus(pixel(lens, point, change.times(-1)))
                        .times(0.5 / STEP);
                slopes.setColumn(unknown, 2 * corner, slope.x(), slope.y());
            }
        }
        return slopes;
    }

    /** The change is to the lens's six numbers, then a shift and a small turn of the board. */
    private static Vector pixel(HardwareConfig.Lens lens, Point3D_F64 point, Vector change) {
        double z = point.z + change.get(8) + change.get(9) * point.y - change.get(10) * point.x;
        double x = (point.x + change.get(6) + change.get(10) * point.z - change.get(11) * point.y) / z;
        double y = (point.y + change.get(7) + change.get(11) * point.x - change.get(9) * point.z) / z;
        double squared = x * x + y * y;
        double bend = 1 + (lens.k1() + change.get(4)) * squared + (lens.k2() + change.get(5)) * squared * squared;
        return Vector.of(
                (lens.fx() + change.get(0)) * x * bend + change.get(2),
                (lens.fy() + change.get(1)) * y * bend + change.get(3));
    }
}
