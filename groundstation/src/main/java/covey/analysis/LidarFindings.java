package covey.analysis;

import covey.fleet.Rules;
import covey.fleet.Sensing;
import covey.geometry.Scalars;
import covey.geometry.Vector;
import covey.input.Numbers;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.locationtech.jts.algorithm.ConvexHull;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;

/** What a fleet's lidars can and cannot see. */
final class LidarFindings {
    private LidarFindings() {}

    static List<Finding> of(Rules rules, Map<String, Vector> goals) {
        Sensing.Scan lidar = rules.sensing().scan();
        List<Finding> findings = new ArrayList<>();
        if (lidar != null && lidar.isBlindAt(0)) {
            findings.add(
                    Finding.warning(
                            "The lidar is blind straight ahead, so the robots must keep turning to see where they drive, and may end blocked. Move what hides it."));
        }
        if (rules.sensing().sightsByLidar()) {
            double reachMetres = rules.sensing().sight().reachMetres();
            findings.add(Finding.info("The lidars sight a robot that is "
                    + Numbers.brief(rules.chassis().scanDiameterMetres()) + " m wide in their scans up to "
                    + Numbers.brief(Scalars.rounded(reachMetres, 2)) + " m away."));
            double widthMetres = goals.isEmpty() ? 0 : widthOf(goals.values());
            if (widthMetres > reachMetres) {
                findings.add(Finding.warning("The formation is " + Numbers.brief(Scalars.rounded(widthMetres, 2))
                        + " m wide, which is beyond the lidars' reach of "
                        + Numbers.brief(Scalars.rounded(reachMetres, 2))
                        + " m. Robots gossip only with those that they sight. Make it smaller, if every pair should."));
            }
        }
        return findings;
    }
    /** The two places that are farthest apart are corners of the hull. */
    private static double widthOf(Collection<Vector> places) {
        List<Coordinate> hull = List.of(new ConvexHull(
                        places.stream()
                                .map(place -> new Coordinate(place.x(), place.y()))
                                .toArray(Coordinate[]::new),
                        new GeometryFactory())
                .getConvexHull()
                .getCoordinates());
        return hull.stream()
                .flatMapToDouble(one -> hull.stream().mapToDouble(one::distance))
                .max()
                .orElse(0);
    }
}
