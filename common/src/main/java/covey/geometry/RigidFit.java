package covey.geometry;

import java.util.List;
import java.util.function.IntToDoubleFunction;

/** The shift and the turn about the vertical that best take points to their targets, by weighted least squares. */
public final class RigidFit {
    private RigidFit() {}

    public static Pose of(List<Vector> points, List<Vector> targets, IntToDoubleFunction weight) {
        Vector from = mean(points, weight);
        Vector to = mean(targets, weight);
        double cos = 0;
        double sin = 0;
        for (int index = 0; index < points.size(); index++) {
            Vector point = points.get(index).minus(from).resized(2);
            Vector target = targets.get(index).minus(to).resized(2);
            cos += weight.applyAsDouble(index) * point.dot(target);
            sin += weight.applyAsDouble(index) * point.left().dot(target);
        }
        Rotation turn = Rotation.toward(Vector.of(cos, sin));
        return new Pose(to.minus(turn.rotate(from)), turn);
    }

    private static Vector mean(List<Vector> points, IntToDoubleFunction weight) {
        Vector sum = Vector.zero(points.get(0).dimension());
        double total = 0;
        for (int index = 0; index < points.size(); index++) {
            sum = sum.plusScaled(weight.applyAsDouble(index), points.get(index));
            total += weight.applyAsDouble(index);
        }
        return sum.times(1 / total);
    }
}
