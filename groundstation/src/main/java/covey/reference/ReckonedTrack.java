package covey.reference;

import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.trial.Entry;
import java.util.Arrays;

/**
 * One unbroken stretch of a robot's dead reckoning. The fit places it at its knots, which lie on a grid of times that all tracks share,
 * and at its two ends.
 */
final class ReckonedTrack {
    /** Sightings and reports may lie this far beyond an end. */
    private static final double SLACK_SECONDS = 0.25;

    private static final int WIDTH = 4;

    final double knotGapSeconds;

    /** The column of its first knot's x, which y and the heading follow. Negative until it has a place among the unknowns. */
    int column = -1;

    private double[] rows = new double[16 * WIDTH];
    private int count;

    ReckonedTrack(double knotGapSeconds) {
        this.knotGapSeconds = knotGapSeconds;
    }

    void append(Entry.Sensed sensed) {
        Matrix odometry = sensed.inputs().odometry();
        for (int row = 0; row < odometry.rows(); row++) {
            double seconds = sensed.seconds() + odometry.get(row, 0) - odometry.get(0, 0);
            if (count == 0 || seconds > endSeconds() + 0.001) {
                rows = WIDTH * count < rows.length ? rows : Arrays.copyOf(rows, 2 * rows.length);
                rows[WIDTH * count] = seconds;
                for (int part = 1; part < WIDTH; part++) {
                    rows[WIDTH * count + part] = odometry.get(row, part);
                }
                count++;
            }
        }
    }

    double startSeconds() {
        return rows[0];
    }

    double endSeconds() {
        return rows[WIDTH * (count - 1)];
    }

    boolean covers(double seconds) {
        return seconds > startSeconds() - SLACK_SECONDS && seconds < endSeconds() + SLACK_SECONDS;
    }

    /** The first knot's place on the shared grid. */
    int firstSlot() {
        return (int) Math.round(startSeconds() / knotGapSeconds);
    }

    int knots() {
        return (int) Math.round(endSeconds() / knotGapSeconds) - firstSlot() + 1;
    }

    int nearestKnot(double seconds) {
        return Math.max(0, Math.min(knots() - 1, (int) Math.round(seconds / knotGapSeconds) - firstSlot()));
    }

    double knotSeconds(int knot) {
        return knot == 0 ? startSeconds() : knot == knots() - 1 ? endSeconds() : (firstSlot() + knot) * knotGapSeconds;
    }

    int columnOf(int knot) {
        return column + 3 * knot;
    }

    /** The dead-reckoned pose, held beyond the ends. */
    Pose at(double seconds) {
        int row = rowAt(seconds);
        Pose before = poseOf(row);
        return row == count - 1 || seconds <= rows[WIDTH * row]
                ? before
                : before.toward(
                        poseOf(row + 1), (seconds - rows[WIDTH * row]) / (rows[WIDTH * (row + 1)] - rows[WIDTH * row]));
    }

    /** The time of the first row after this one, if that is before the limit. */
    double nextRowSeconds(double seconds, double limitSeconds) {
        int row = rowAt(seconds) + 1;
        return row < count ? Math.min(limitSeconds, rows[WIDTH * row]) : limitSeconds;
    }

    private int rowAt(double seconds) {
        int low = 0;
        for (int high = count; high - low > 1; ) {
            int middle = (low + high) >>> 1;
            if (rows[WIDTH * middle] <= seconds) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private Pose poseOf(int row) {
        return new Pose(
                Vector.of(rows[WIDTH * row + 1], rows[WIDTH * row + 2]), Rotation.ofRadians(rows[WIDTH * row + 3]));
    }

    /** The robot at a moment when its dead reckoning read as given, tied to the nearest knot. */
    LeverArm leverTo(Pose reckoned, double seconds) {
        int knot = nearestKnot(seconds);
        Pose change = reckoned.relativeTo(at(knotSeconds(knot)));
        return new LeverArm(
                columnOf(knot),
                (float) change.position().x(),
                (float) change.position().y(),
                (float) change.heading().radians(),
                (float) Math.abs(seconds - knotSeconds(knot)));
    }
}
