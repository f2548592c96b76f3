package covey.geometry;

import java.util.List;

/** A path through one or more points, followed at a steady speed in m/s. */
public record Route(List<Vector> points, double speed) {
    public Route {
        int dimension = points.isEmpty() ? 0 : points.get(0).dimension();
        if (dimension == 0 || speed < 0 || points.stream().anyMatch(point -> point.dimension() != dimension)) {
            throw new IllegalArgumentException("a route needs points of one dimension and a speed");
        }
    }

    public static Route staying(Vector place) {
        return new Route(List.of(place), 0);
    }

    /** The point reached after travelling this long. */
    public Vector at(double seconds) {
        double metresLeft = speed * seconds;
        for (int i = 1; i < points.size(); i++) {
            Vector leg = points.get(i).minus(points.get(i - 1));
            if (metresLeft < leg.norm()) {
                return points.get(i - 1).plusScaled(metresLeft / leg.norm(), leg);
            }
            metresLeft -= leg.norm();
        }
        return points.get(points.size() - 1);
    }
}
