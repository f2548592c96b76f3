package covey.score;

import covey.geometry.Pose;
import covey.geometry.RigidFit;
import covey.geometry.Vector;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Error measures. Each pools the squared distances of all robots. */
public final class Errors {
    private Errors() {}

    public static double rmse(List<Vector> points, List<Vector> targets) {
        double sum = 0;
        for (int i = 0; i < points.size(); i++) {
            sum += Math.pow(points.get(i).distanceTo(targets.get(i)), 2);
        }
        return Math.sqrt(sum / points.size());
    }

    /** The translation that best takes the targets to the points. */
    public static Vector offset(List<Vector> points, List<Vector> targets) {
        return Vector.mean(points).minus(Vector.mean(targets));
    }

    public static double rmseAfterTranslation(List<Vector> points, List<Vector> targets) {
        Vector offset = offset(points, targets);
        return rmse(points, targets.stream().map(offset::plus).toList());
    }

    /** The translation and turn about the vertical that best take the points to the targets. */
    public static Pose alignment(List<Vector> points, List<Vector> targets) {
        return RigidFit.of(points, targets, index -> 1);
    }

    public static double rmseAfterAlignment(List<Vector> points, List<Vector> targets) {
        return rmse(points.stream().map(alignment(points, targets)::toOuter).toList(), targets);
    }

    /** The distance of states from the leader's, or without one from their mean. */
    public static double disagreement(List<Vector> states, @Nullable Vector leader) {
        return rmse(states, Collections.nCopies(states.size(), leader == null ? Vector.mean(states) : leader));
    }
}
