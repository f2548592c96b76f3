package covey.replay;

import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import java.util.Comparator;
import java.util.List;

/** Rows of numbers in order of time, which is the first column. */
record Series(List<double[]> rows) {
    static Series sorted(List<double[]> rows) {
        return new Series(
                rows.stream().sorted(Comparator.comparingDouble(row -> row[0])).toList());
    }

    double startSeconds() {
        return rows.get(0)[0];
    }

    double endSeconds() {
        return rows.get(rows.size() - 1)[0];
    }

    /** The index of the last row at or before the time, or -1. */
    int indexAt(double seconds) {
        int low = -1;
        int high = rows.size();
        while (high - low > 1) {
            int middle = (low + high) >>> 1;
            if (rows.get(middle)[0] <= seconds) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** For rows of time, x, y and heading: the pose at any time, held beyond the ends. */
    Pose poseAt(double seconds) {
        int index = Math.max(0, indexAt(seconds));
        double[] before = rows.get(index);
        double[] after = rows.get(Math.min(index + 1, rows.size() - 1));
        return pose(before)
                .toward(
                        pose(after),
                        after[0] > before[0] ? Math.max(0, (seconds - before[0]) / (after[0] - before[0])) : 0);
    }

    private static Pose pose(double[] row) {
        return new Pose(Vector.of(row[1], row[2]), Rotation.ofRadians(row[3]));
    }
}
