package covey.motion.guard;

import covey.geometry.Pose;
import covey.geometry.Scalars;
import java.util.List;
import java.util.stream.Stream;

/** The lidar's points in one control period. Each gap is what is left after the robot's radius and margin. */
final class ScanPoints {
    static final ScanPoints NONE =
            new ScanPoints(List.of(), new Surroundings.Viewpoint(Pose.origin(2), Pose.origin(2), List.of(), 0), 0);

    final double keepMetres;

    /** Pairs of x and y. */
    private final double[] all;

    private final double[] standing;
    private final double[] moving;

    ScanPoints(List<ScannedObjects.Point> points, Surroundings.Viewpoint from, double keepMetres) {
        this.keepMetres = keepMetres;
        Pose toFleet = from.pose().then(Pose.origin(2).relativeTo(from.reckoned()));
        all = placed(points.stream(), toFleet);
        standing = placed(
                points.stream()
                        .filter(point -> point.kind() == ScannedObjects.Kind.STANDING
                                || point.kind() == ScannedObjects.Kind.UNSEEN),
                toFleet);
        moving = placed(points.stream().filter(point -> point.kind() == ScannedObjects.Kind.MOVING), toFleet);
    }

    private static double[] placed(Stream<ScannedObjects.Point> points, Pose toFleet) {
        return points.map(point -> toFleet.toOuter(point.reckoned()))
                .mapMultiToDouble((place, out) -> {
                    out.accept(place.x());
                    out.accept(place.y());
                })
                .toArray();
    }

    double toAny(double x, double y) {
        return gapMetres(all, x, y);
    }

    double toStanding(double x, double y) {
        return gapMetres(standing, x, y);
    }

    double toMoving(double x, double y) {
        return gapMetres(moving, x, y);
    }

    private double gapMetres(double[] points, double x, double y) {
        double least = Double.POSITIVE_INFINITY;
        for (int at = 0; at < points.length; at += 2) {
            double squared = Scalars.square(points[at] - x) + Scalars.square(points[at + 1] - y);
            least = squared < least ? squared : least;
        }
        return points.length == 0 ? least : Math.sqrt(least) - keepMetres;
    }
}
