package covey.station;

import covey.analysis.Check;
import covey.fleet.Fleet;
import covey.fleet.Formation;
import covey.fleet.RobotSpec;
import covey.fleet.Task;
import covey.geometry.Route;
import covey.geometry.Vector;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An assignment of robots to routes, with any reasons to refuse it.
 *
 * @param spare places that no robot takes
 */
public record Plan(Map<String, Route> routes, List<Route> spare, List<String> objections) {
    /** Assigns the formation's places to robots at these positions. Those in {@code fixed} keep their own. */
    public static Plan of(
            Fleet fleet, @Nullable Formation formation, Map<String, Vector> positions, Map<String, Route> fixed) {
        return of(fleet, formation, positions, fixed, 0);
    }

    /** For a formation that has already travelled this share of its route. */
    static Plan of(
            Fleet fleet,
            @Nullable Formation formation,
            Map<String, Vector> positions,
            Map<String, Route> fixed,
            double travelledShare) {
        Map<String, Route> routes = new LinkedHashMap<>(fixed);
        List<String> free =
                positions.keySet().stream().filter(id -> !fixed.containsKey(id)).toList();
        List<Route> spare = new ArrayList<>();
        if (formation != null && !free.isEmpty()) {
            List<Vector> places = formation.places(free.size());
            if (places.size() < free.size()) {
                return new Plan(
                        routes,
                        spare,
                        List.of("There are " + places.size() + " places for " + free.size() + " robots. Add places."));
            }
            double farthestMetres = formation.farthestMetres(free.size());
            Route sample = formation.routeFrom(places.get(0), farthestMetres);
            List<String> undeliverable = FormationChecks.delivery(sample, places.size());
            if (!undeliverable.isEmpty()) {
                return new Plan(routes, spare, undeliverable);
            }
            spare.addAll(formation.routesFrom(places, farthestMetres));
            double travelledSeconds = travelledShare * RouteSegment.durationSeconds(sample);
            int[] chosen = Assignment.leastTravel(
                    free.stream().map(positions::get).toList(),
                    spare.stream().map(route -> route.at(travelledSeconds)).toList(),
                    FormationChecks.fit(fleet, free, spare));
            for (int i = 0; i < chosen.length; i++) {
                routes.put(free.get(i), spare.get(chosen[i]));
            }
            routes.values().forEach(spare::remove);
        }
        return new Plan(routes, spare, FormationChecks.to(fleet, routes, positions));
    }

    /** What the fleet file alone asks for, with every robot where it believes itself to be. */
    public static Plan ofFile(Fleet fleet) {
        return of(fleet, fleet.formation(), believedStarts(fleet), ownGoals(fleet));
    }

    public static Map<String, Vector> believedStarts(Fleet fleet) {
        Map<String, Vector> positions = new LinkedHashMap<>();
        fleet.robots()
                .forEach(robot -> positions.put(robot.id(), robot.prior().pose().position()));
        return positions;
    }

    static Map<String, Route> ownGoals(Fleet fleet) {
        Map<String, Route> goals = new LinkedHashMap<>();
        for (RobotSpec robot : fleet.robots()) {
            if (robot.goal() != null && fleet.rules().task() == Task.FORMATION) {
                goals.put(robot.id(), Route.staying(robot.goal()));
            }
        }
        return goals;
    }

    /** Where each robot is first to go. */
    public Map<String, Vector> places() {
        return placesOf(routes);
    }

    static Map<String, Vector> placesOf(Map<String, Route> routes) {
        Map<String, Vector> places = new LinkedHashMap<>();
        routes.forEach((id, route) -> places.put(id, route.at(0)));
        return places;
    }

    /** The desk check of a fleet with the formation in its file. */
    public static Check check(Fleet fleet) {
        Plan plan = ofFile(fleet);
        return new Check(fleet, plan.places(), plan.objections());
    }

    /** This plan, unless something speaks against it. */
    public Plan accepted() {
        if (!objections.isEmpty()) {
            throw new RefusedException("The formation is refused. " + String.join(" ", objections));
        }
        return this;
    }
}
