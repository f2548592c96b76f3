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

    /** The columns after the time, interpolated, and held beyond the ends. */
    Vector at(double seconds) {
        int index = Math.max(0, indexAt(seconds));
        Vector before = Vector.of(rows.get(index));
        return before.plusScaled(shareAt(index, seconds), Vector.of(next(index)).minus(before))
                .slice(1, before.dimension() - 1);
    }

    /** For rows of time, x, y and heading: the pose at any time, held beyond the ends. */
    Pose poseAt(double seconds) {
        int index = Math.max(0, indexAt(seconds));
        return pose(rows.get(index)).toward(pose(next(index)), shareAt(index, seconds));
    }

    /** Whether a row is this near to the time, or two rows this close together lie on either side of it. */
    boolean covers(double seconds, double nearSeconds, double gapSeconds) {
        int index = indexAt(seconds);
        double before = index < 0 ? Double.NEGATIVE_INFINITY : rows.get(index)[0];
        double after = index + 1 < rows.size() ? rows.get(index + 1)[0] : Double.POSITIVE_INFINITY;
        return after - before <= gapSeconds || Math.min(seconds - before, after - seconds) <= nearSeconds;
    }

    /** The same rows, on a clock that reads 0 at this time. */
    Series since(double originSeconds) {
        return new Series(rows.stream()
                .map(row -> {
                    double[] shifted = row.clone();
                    shifted[0] -= originSeconds;
                    return shifted;
                })
                .toList());
    }

    private double[] next(int index) {
        return rows.get(Math.min(index + 1, rows.size() - 1));
    }

    private double shareAt(int index, double seconds) {
        double from = rows.get(index)[0];
        return next(index)[0] > from ? Math.max(0, (seconds - from) / (next(index)[0] - from)) : 0;
    }

    private static Pose pose(double[] row) {
        return new Pose(Vector.of(row[1], row[2]), Rotation.ofRadians(row[3]));
    }
}
