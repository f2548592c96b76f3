package covey.fleet;

import static java.util.Objects.requireNonNullElse;

import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Route;
import covey.geometry.Scalars;
import covey.geometry.Vector;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A formation as a user describes it: a built-in shape or their own places, then scaled, turned and moved.
 *
 * @param radiusMetres if given, the distance of the farthest place from the centre, in place of the spacing
 * @param waypoints where the centre travels once the formation is made, at {@code speed} in m/s
 * @param facesTravel whether the shape turns with its route
 * @param placed false for a shape that was given no centre or route, and so may take over those of the one before
 */
public record Formation(
        @Nullable Shape shape,
        List<Vector> ownPlaces,
        double spacingMetres,
        @Nullable Double radiusMetres,
        int sides,
        double scale,
        Pose centre,
        List<Vector> waypoints,
        double speed,
        boolean facesTravel,
        boolean placed) {

    /** A turn about the centre is made of chords of this angle. */
    private static final double CHORD_RADIANS = 0.3;

    public String name() {
        return shape == null ? "custom" : shape.name().toLowerCase(Locale.ROOT);
    }

    /** A built-in shape has as many places as asked for; the user's own has as many as they gave. */
    public List<Vector> places(int count) {
        List<Vector> unit = shape == null ? ownPlaces : shape.places(count, sides);
        double farthest = unit.stream().mapToDouble(Vector::norm).max().orElse(0);
        double size =
                radiusMetres != null && farthest > 0 ? radiusMetres / farthest : shape == null ? 1 : spacingMetres;
        return unit.stream()
                .map(place -> start().toOuter(
                                place.resized(centre.position().dimension()).times(size * scale)))
                .toList();
    }

    /** The centre, turned towards its first leg if it faces its travel. */
    private Pose start() {
        Vector first = waypoints.stream()
                .filter(point -> point.distanceTo(centre.position()) > 0)
                .findFirst()
                .orElse(null);
        return facesTravel && first != null
                ? new Pose(centre.position(), centre.heading().plus(Rotation.toward(first.minus(centre.position()))))
                : centre;
    }

    /** A shape that faces its travel turns about its centre at each waypoint, with its farthest place, this far out, at the speed. */
    public Route routeFrom(Vector place, double farthestMetres) {
        return routesFrom(List.of(place), farthestMetres).get(0);
    }

    /** As {@link #routeFrom}, for many places. Long routes share the centre's path, and take no memory of their own. */
    public List<Route> routesFrom(List<Vector> places, double farthestMetres) {
        if (!facesTravel || waypoints.isEmpty()) {
            List<Vector> shifts = waypoints.stream()
                    .map(point -> point.minus(centre.position()))
                    .toList();
            return places.stream()
                    .map(place -> new Route(RoutePoints.of(place, shifts, place::plus), speed))
                    .toList();
        }
        Pose start = start();
        List<Pose> poses = new ArrayList<>();
        List<Double> seconds = new ArrayList<>(List.of(0.0));
        Pose pose = start;
        double metres = 0;
        for (Vector waypoint : waypoints) {
            Vector leg = waypoint.minus(pose.position());
            if (leg.norm() == 0) {
                continue;
            }
            double radians = centre.heading()
                    .plus(Rotation.toward(leg))
                    .minus(pose.heading())
                    .radians();
            int chords =
                    farthestMetres * Math.abs(radians) < 1e-6 ? 0 : (int) Math.ceil(Math.abs(radians) / CHORD_RADIANS);
            for (int chord = 0; chord <= chords; chord++) {
                pose = chord < chords ? pose.turned(radians / chords) : pose.shifted(leg);
                metres += chord < chords ? farthestMetres * Math.abs(radians) / chords : leg.norm();
                poses.add(pose);
                seconds.add(metres / speed);
            }
        }
        return places.stream()
                .map(place -> {
                    Vector own = start.toOwn(place);
                    return new Route(RoutePoints.of(place, poses, each -> each.toOuter(own)), speed, seconds);
                })
                .toList();
    }

    /** This shape, going on from where another has got to after this long on its way. */
    public Formation continuing(Formation earlier, double farthestMetres, double travelledSeconds) {
        Vector here =
                earlier.routeFrom(earlier.centre.position(), farthestMetres).at(travelledSeconds);
        int passed = 0;
        for (int most = earlier.waypoints.size(); passed < most; ) {
            int middle = (passed + most + 1) / 2;
            if (earlier.through(middle).secondsToEnd(farthestMetres) <= travelledSeconds) {
                passed = middle;
            } else {
                most = middle - 1;
            }
        }
        return new Formation(
                shape,
                ownPlaces,
                spacingMetres,
                radiusMetres,
                sides,
                scale,
                new Pose(here, centre.heading()),
                earlier.waypoints.subList(passed, earlier.waypoints.size()),
                earlier.speed,
                facesTravel || earlier.facesTravel,
                true);
    }

    private Formation through(int count) {
        return new Formation(
                shape,
                ownPlaces,
                spacingMetres,
                radiusMetres,
                sides,
                scale,
                centre,
                waypoints.subList(0, count),
                speed,
                facesTravel,
                placed);
    }

    private double secondsToEnd(double farthestMetres) {
        Route route = routeFrom(centre.position(), farthestMetres);
        return route.seconds() != null
                ? route.seconds().get(route.seconds().size() - 1)
                : IntStream.range(1, route.points().size())
                                .mapToDouble(index -> route.points()
                                        .get(index)
                                        .distanceTo(route.points().get(index - 1)))
                                .sum()
                        / speed;
    }

    /** Of the places for this many robots, from the centre. */
    public double farthestMetres(int count) {
        return places(count).stream()
                .mapToDouble(centre.position()::distanceTo)
                .max()
                .orElse(0);
    }

    /** With the keys of a fleet file, so that it can be sent again. */
    public Map<String, Object> asTyped() {
        Map<String, Object> keys = new LinkedHashMap<>();
        keys.put(shape == null ? "places" : "shape", shape == null ? ownPlaces : name());
        keys.put(radiusMetres == null ? "spacing" : "radius", requireNonNullElse(radiusMetres, spacingMetres));
        if (sides != Integer.MAX_VALUE) {
            keys.put("sides", sides);
        }
        keys.put("scale", scale);
        keys.put("turn_deg", Scalars.rounded(Math.toDegrees(centre.heading().radians()), 6));
        keys.put("at", centre.position());
        if (!waypoints.isEmpty()) {
            keys.put("waypoints", waypoints);
            keys.put("speed", speed);
            if (facesTravel) {
                keys.put("facing", "travel");
            }
        }
        return keys;
    }
}
