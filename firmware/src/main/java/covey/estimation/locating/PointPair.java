package covey.estimation.locating;

import covey.geometry.Pose;
import covey.geometry.RigidFit;
import covey.geometry.Vector;
import java.util.List;

/** One point, as two frames have it. The standard deviation is that of their difference, along each axis. */
record PointPair(Vector from, Vector to, double stdMetres) {
    /** The pose of the first frame in the second that fits the pairs best. */
    static Pose fit(List<PointPair> pairs) {
        return RigidFit.of(
                pairs.stream().map(PointPair::from).toList(),
                pairs.stream().map(PointPair::to).toList(),
                index -> pairs.get(index).weight());
    }

    /** Whether they lie far enough apart, for how far off they are, to fix a heading. */
    static boolean fixHeading(List<PointPair> pairs) {
        for (PointPair one : pairs) {
            for (PointPair other : pairs) {
                if (one.from.distanceTo(other.from) > 2.5 * (one.stdMetres + other.stdMetres)) {
                    return true;
                }
            }
        }
        return false;
    }

    private double weight() {
        return 1 / (stdMetres * stdMetres);
    }

    boolean holds(Pose frame) {
        return missMetres(frame) < 3 * stdMetres;
    }

    double missMetres(Pose frame) {
        return frame.toOuter(from).distanceTo(to);
    }
}
