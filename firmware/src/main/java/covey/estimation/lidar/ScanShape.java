package covey.estimation.lidar;

import covey.estimation.StampedScan;
import covey.geometry.Pose;
import covey.geometry.Vector;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A scan as the robot would see it from where it is now, thinned so that near things count for no more than far ones.
 *
 * @param points in the robot's own frame, like the lidar's place, and in the order of the beams
 * @param openWays unit vectors along which nothing came back
 * @param openWayPoints how many points a wall across one of those would have given, at most
 */
public record ScanShape(Vector lidar, List<Vector> points, List<Vector> openWays, double openWayPoints) {
    private static final double LEAST_SPACING_METRES = 0.05;
    private static final int MOST_POINTS = 150;

    public static ScanShape of(StampedScan scan, Pose reckoned) {
        List<Vector> spaced = new ArrayList<>();
        for (StampedScan.Echo echo : scan.echoes()) {
            if (spaced.isEmpty() || echo.place().distanceTo(spaced.get(spaced.size() - 1)) > LEAST_SPACING_METRES) {
                spaced.add(echo.place());
            }
        }
        return new ScanShape(
                reckoned.toOwn(scan.reckoned().toOuter(scan.mount())),
                evenly(spaced, MOST_POINTS).stream().map(reckoned::toOwn).toList(),
                scan.openWays().stream()
                        .map(reckoned.heading().inverse()::rotate)
                        .toList(),
                StampedScan.OPEN_BEAMS * Math.min(1, (double) MOST_POINTS / spaced.size()));
    }

    /** At most this many of them, spread over the whole list. */
    static <T> List<T> evenly(List<T> all, int most) {
        return all.size() <= most
                ? all
                : IntStream.range(0, most)
                        .mapToObj(index -> all.get((2 * index + 1) * all.size() / (2 * most)))
                        .toList();
    }
}
