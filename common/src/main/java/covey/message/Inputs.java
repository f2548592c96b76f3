package covey.message;

import covey.geometry.Matrix;
import covey.geometry.Vector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A piece of what a wheeled robot's sensors gave it, from which the station later fits a reference track. The first column of each matrix
 * is the robot's own time. Dead-reckoned poses are in a frame of its own, as x, y and heading.
 *
 * @param seq rises by one with each piece of this boot
 * @param joined whether its odometry goes on from the piece before: false after a boot, or after the robot was moved
 * @param belief what the robot believed at its first row, if it was located
 * @param mark where the operator said that it was
 * @param odometry rows of time and dead-reckoned pose
 * @param sightings rows of time, dead-reckoned pose, index into {@code targets}, bearing or {@link #NO_BEARING}, and range or -1
 * @param headings rows of time and a compass's heading
 * @param fixes rows of time, x and y
 * @param matches where its scans of the walls put it
 */
public record Inputs(
        String robot,
        String boot,
        long seq,
        boolean joined,
        @Nullable PoseAt belief,
        @Nullable PoseAt mark,
        Matrix odometry,
        List<String> targets,
        @Nullable Matrix sightings,
        @Nullable Matrix headings,
        @Nullable Matrix fixes,
        @Nullable List<PoseAt> matches)
        implements Message {
    /** No bearing is this large, and JSON has no NaN. */
    public static final double NO_BEARING = 9;

    /** A pose in the fleet's frame at one moment, with its standard deviations. */
    public record PoseAt(
            double timeSeconds, Vector position, double headingRadians, double stdMetres, double stdRadians) {}

    public Inputs {
        if (odometry.columns() != 4
                || (sightings != null && sightings.columns() != 7)
                || (headings != null && headings.columns() != 2)
                || (fixes != null && fixes.columns() != 3)
                || (belief != null && belief.position.dimension() != 2)
                || (matches != null && matches.stream().anyMatch(match -> match.position.dimension() != 2))
                || (mark != null && mark.position.dimension() != 2)) {
            throw new IllegalArgumentException("a row has the wrong number of columns");
        }
    }

    @Override
    public String topic() {
        return "robot/" + robot + "/inputs";
    }

    public double startSeconds() {
        return odometry.get(0, 0);
    }

    public double endSeconds() {
        return odometry.get(odometry.rows() - 1, 0);
    }
}
