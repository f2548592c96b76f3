package covey.estimation.lidar;

import covey.geometry.Pose;
import covey.geometry.Vector;
import java.util.List;

/**
 * Where a scan puts the robot.
 *
 * @param directions one row for each combination of x, y and heading that the scan fixes, divided by its standard deviation. A corridor gives two
 * @param wallStdMetres the lasting error of the walls that it went by
 */
public record ScanMatch(Pose pose, List<Vector> directions, ScanFit fit, double wallStdMetres, Depth depth) {
    /** How far all walls were found to be behind their patches, and the information that this scan gave on that. */
    record Depth(double metres, double information) {}

    /** Poses that are nearer than this to each other are one explanation. */
    private static final double SAME_METRES = 0.3;

    private static final double SAME_RADIANS = 0.2;

    /** Whether it fixes the whole pose. */
    public boolean isComplete() {
        return directions.size() == 3;
    }

    /** The x, y and heading that lead from another pose to this one. */
    public Vector offsetFrom(Pose other) {
        return offset(other, pose);
    }

    static Vector offset(Pose from, Pose to) {
        Vector shift = to.position().minus(from.position());
        return Vector.of(
                shift.x(), shift.y(), to.heading().minus(from.heading()).radians());
    }

    static boolean areAlike(Pose one, Pose other) {
        return one.position().distanceTo(other.position()) < SAME_METRES
                && Math.abs(one.heading().minus(other.heading()).radians()) < SAME_RADIANS;
    }

    /** For a robot that has made this change of pose since. */
    ScanMatch after(Pose change) {
        return new ScanMatch(pose.then(change), directions, fit, wallStdMetres, depth);
    }
}
