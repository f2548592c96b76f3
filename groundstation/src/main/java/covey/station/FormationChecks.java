package covey.station;

import static covey.input.Numbers.brief;

import covey.analysis.Graph;
import covey.analysis.Structure;
import covey.fleet.Chassis;
import covey.fleet.Fleet;
import covey.fleet.RobotSpec;
import covey.fleet.Rules;
import covey.fleet.Sensing;
import covey.geometry.Grid;
import covey.geometry.Route;
import covey.geometry.Scalars;
import covey.geometry.Vector;
import covey.room.Arena;
import covey.room.FloorPlan;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The reasons for which a formation is refused. */
final class FormationChecks {
    /** Of all places' routes together. Checking them takes about a second. */
    private static final int MOST_ROUTE_POINTS = 10_000_000;

    private FormationChecks() {}

    /** Whether this many routes like this one can be checked, and sent to the robots as fast as they drive them. */
    static List<String> delivery(Route route, int count) {
        long points = (long) count * route.points().size();
        if (points > MOST_ROUTE_POINTS) {
            return List.of("Its " + count + " routes come to " + points + " points, and the limit is "
                    + MOST_ROUTE_POINTS + ". Give fewer waypoints or places.");
        }
        return RouteSegment.isDeliverable(route)
                ? List.of()
                : List.of("Its route cannot be sent as fast as it is driven: it has more than "
                        + RouteSegment.mostPoints(route) + " points in " + brief(RouteSegment.LEAST_SECONDS)
                        + " s. Space the waypoints out, or lower the speed.");
    }

    static List<String> to(Fleet fleet, Map<String, Route> routes, Map<String, Vector> positions) {
        return Stream.concat(
                        ofPlaces(fleet, routes, positions).stream(),
                        localizability(fleet, Plan.placesOf(routes)).stream())
                .toList();
    }

    /** Only whether the robots can get there. An operator may well send one out of the others' sight. */
    static List<String> ofPlaces(Fleet fleet, Map<String, Route> routes, Map<String, Vector> positions) {
        Rules rules = fleet.rules();
        Map<String, Vector> places = Plan.placesOf(routes);
        Function<String, Chassis> chassis = chassisOf(fleet);
        return Stream.of(
                        spacing(fleet, chassis, places),
                        walls(rules, chassis, routes),
                        obstacles(fleet, chassis, routes, positions),
                        excessSpeed(rules, chassis, routes))
                .flatMap(Optional::stream)
                .toList();
    }

    /** In a mixed fleet, a place may be too near to a wall or an obstacle for the big robots alone. */
    static Assignment.Fit fit(Fleet fleet, List<String> robots, List<Route> routes) {
        double[] needsMetres = robots.stream()
                .map(chassisOf(fleet))
                .mapToDouble(Chassis::wallSpacingMetres)
                .toArray();
        DoubleSummaryStatistics needs = Arrays.stream(needsMetres).summaryStatistics();
        if (!fleet.rules().hasWheels() || needs.getMin() == needs.getMax()) {
            return (robot, place) -> true;
        }
        FloorPlan plan = fleet.rules().floorPlan();
        Arena arena = fleet.rules().arena();
        double[] roomMetres = routes.stream()
                .mapToDouble(route -> Math.min(
                        toObstacles(plan, nearestToObstacles(plan, route)),
                        arena == null ? Double.MAX_VALUE : arena.clearanceMetres(nearestToWalls(arena, route))))
                .toArray();
        return (robot, place) -> needsMetres[robot] <= Math.max(needs.getMin(), roomMetres[place] + 1e-9);
    }

    /** A route may pass through an obstacle, which the robot then goes round, but may not begin or end in one. */
    private static Vector nearestToObstacles(FloorPlan plan, Route route) {
        return Collections.min(ends(route), Comparator.comparingDouble(end -> toObstacles(plan, end)));
    }

    private static List<Vector> ends(Route route) {
        return List.of(route.at(0), route.at(Double.MAX_VALUE));
    }

    private static double toObstacles(FloorPlan plan, Vector place) {
        return plan.clearanceMetres(place.x(), place.y(), Double.MAX_VALUE);
    }

    private static Vector nearestToWalls(Arena arena, Route route) {
        return Collections.min(route.points(), Comparator.comparingDouble(arena::clearanceMetres));
    }

    private static Function<String, Chassis> chassisOf(Fleet fleet) {
        Map<String, Chassis> byId = fleet.robots().stream()
                .collect(Collectors.toMap(
                        RobotSpec::id, robot -> fleet.rulesOf(robot).chassis()));
        return id -> byId.getOrDefault(id, fleet.rules().chassis());
    }

    private static Optional<String> spacing(
            Fleet fleet, Function<String, Chassis> chassis, Map<String, Vector> places) {
        if (!fleet.rules().hasWheels() || places.isEmpty()) {
            return Optional.empty();
        }
        Grid<Map.Entry<String, Vector>> grid = new Grid<>(
                places.keySet().stream()
                        .map(chassis)
                        .mapToDouble(Chassis::leastSpacingMetres)
                        .max()
                        .orElseThrow(),
                places.entrySet(),
                Map.Entry::getValue);
        for (Map.Entry<String, Vector> one : places.entrySet()) {
            for (Map.Entry<String, Vector> other : grid.within(one.getValue())) {
                double least = (chassis.apply(one.getKey()).leastSpacingMetres()
                                + chassis.apply(other.getKey()).leastSpacingMetres())
                        / 2;
                double metres = one.getValue().distanceTo(other.getValue());
                if (!other.getKey().equals(one.getKey()) && metres < least * (1 - 1e-9)) {
                    return Optional.of("It is too tight: the places of " + one.getKey() + " and " + other.getKey()
                            + " are " + brief(metres) + " m apart. Spread them to at least " + brief(least) + " m.");
                }
            }
        }
        return Optional.empty();
    }

    private static Optional<String> obstacles(
            Fleet fleet, Function<String, Chassis> chassis, Map<String, Route> routes, Map<String, Vector> positions) {
        FloorPlan plan = fleet.rules().floorPlan();
        Map<Double, BiPredicate<Vector, Vector>> connections = new HashMap<>();
        for (Map.Entry<String, Route> route :
                plan.isEmpty() && !plan.hasWalls() ? Set.<Map.Entry<String, Route>>of() : routes.entrySet()) {
            String id = route.getKey();
            double least = chassis.apply(id).wallSpacingMetres();
            Vector first = route.getValue().at(0);
            boolean known = fleet.robot(id).orElseThrow().prior().isMark()
                    || !fleet.robot(id).orElseThrow().prior().pose().position().equals(positions.get(id));
            Vector nearest = nearestToObstacles(plan, route.getValue());
            if (toObstacles(plan, nearest) < least - 1e-9) {
                return Optional.of("The place of " + id + ", " + nearest + ", is in or too near "
                        + plan.nearest(nearest) + ". Keep it " + brief(least) + " m away.");
            }
            for (Vector place : ends(route.getValue())) {
                if (!connections
                        .computeIfAbsent(least, plan::connections)
                        .test(known ? positions.getOrDefault(id, first) : first, place)) {
                    return Optional.of(id + " has no way to its place, " + place + ". Leave a gap of "
                            + brief(2 * least) + " m between " + (plan.hasWalls() ? "walls and " : "the ")
                            + "obstacles, or move the place.");
                }
            }
        }
        return Optional.empty();
    }

    private static Optional<String> walls(Rules rules, Function<String, Chassis> chassis, Map<String, Route> routes) {
        Arena arena = rules.arena();
        if (arena == null) {
            return Optional.empty();
        }
        for (Map.Entry<String, Route> route : routes.entrySet()) {
            double least = rules.hasWheels() ? chassis.apply(route.getKey()).wallSpacingMetres() : 0;
            Vector nearest = nearestToWalls(arena, route.getValue());
            if (arena.clearanceMetres(nearest) < least - 1e-9) {
                return Optional.of("It does not fit the arena: " + route.getKey() + " would go to " + nearest
                        + ". Keep every place " + brief(least) + " m inside the walls.");
            }
        }
        return Optional.empty();
    }

    private static Optional<String> excessSpeed(
            Rules rules, Function<String, Chassis> chassis, Map<String, Route> routes) {
        // A robot that has fallen behind needs speed to spare.
        double most = 0.7
                * routes.keySet().stream()
                        .map(chassis)
                        .mapToDouble(Chassis::topSpeed)
                        .min()
                        .orElse(0);
        return routes.values().stream()
                .filter(route -> rules.hasWheels() && route.points().size() > 1 && route.speed() > most + 1e-9)
                .findFirst()
                .map(route -> "It travels too fast for the robots to keep up. Give a speed of at most " + brief(most)
                        + " m/s.");
    }

    /** Points that sense everything anywhere are no more or less localizable in one formation than in another. Nor are robots that go by the walls. */
    private static Optional<String> localizability(Fleet fleet, Map<String, Vector> places) {
        Sensing.Sight sight = fleet.rules().sensing().sight();
        if (places.size() < 2
                || fleet.rules().matchesScans()
                || (sight.ranges() && sight.reachMetres() >= Scalars.LARGEST)) {
            return Optional.empty();
        }
        Structure structure = new Structure(Graph.at(fleet, places));
        return (sight.ranges() && structure.holdsTheShape()) || structure.fixesTheAnswer()
                ? Optional.empty()
                : Optional.of("The robots could not localize in it. " + structure.defect());
    }
}
