package covey.station;

import covey.fleet.Fleet;
import covey.fleet.Formation;
import covey.geometry.Route;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** A formation that has been worked out for the robots that were present, and that no robot has been told of. */
public final class FormationProposal {
    /** More than a screen can tell apart, and about 3 MB of JSON. */
    private static final int MOST_SHOWN_POINTS = 50_000;

    final Fleet fleet;
    final Formation formation;
    final Plan plan;
    final Set<String> present;

    FormationProposal(Fleet fleet, Formation formation, Plan plan, Set<String> present) {
        this.fleet = fleet;
        this.formation = formation;
        this.plan = plan;
        this.present = present;
    }

    /** The plan, with its routes thinned if they are too long to show. */
    public Plan preview() {
        int each = Math.max(
                2,
                MOST_SHOWN_POINTS
                        / Math.max(1, plan.routes().size() + plan.spare().size()));
        Map<String, Route> routes = new LinkedHashMap<>(plan.routes());
        routes.replaceAll((robot, route) -> RouteSegment.thinned(route, each));
        return new Plan(
                routes,
                plan.spare().stream()
                        .map(route -> RouteSegment.thinned(route, each))
                        .toList(),
                plan.objections());
    }
}
