package covey.station;

import static java.util.Objects.requireNonNull;

import covey.fleet.Fleet;
import covey.fleet.Formation;
import covey.geometry.Route;
import covey.geometry.Scalars;
import covey.geometry.Vector;
import covey.message.Message;
import covey.message.Stamp;
import covey.room.FloorPlan;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps each robot's goal as formations change and robots come and go. */
final class Planner {
    private static final double GATHERED_METRES = 0.08;
    private static final int MOST_SHOWN_WAYPOINTS = 200;

    /** The formation slows once a robot is this far behind its place, and waits for it at the second. */
    private static final double SLOWING_LAG_METRES = 0.12;

    private static final double STOPPING_LAG_METRES = 0.35;

    private final Fleet fleet;
    private final FloorPlan floor;
    private List<Vector> things = List.of();
    private final RobotGoals goals;
    private final List<Route> spare = new ArrayList<>();
    private Map<String, Route> fixed;
    private @Nullable Formation formation;
    private Set<String> plannedFor = Set.of();
    private double travelledSeconds;
    private double routeSeconds;

    /** Outlasts a new assignment, whose route may take longer or shorter. */
    private double travelledShare;

    /** Where each robot's part of the formation begins, whatever goal it has been given since. */
    private final Map<String, Vector> firstPlaces = new TreeMap<>();

    private int plannedCount;
    private double pace = 1;

    Planner(Fleet fleet, Supplier<Stamp> stamps) {
        this.fleet = fleet;
        goals = new RobotGoals(stamps);
        floor = fleet.rules().floorPlan();
        formation = fleet.formation();
        fixed = Plan.ownGoals(fleet);
        // Every robot gets a goal, if only an empty one, to replace whatever an earlier station left retained.
        fleet.ids().forEach(id -> assign(id, fixed.get(id)));
    }

    /**
     * Takes what planning needs, and returns the work, which any thread may do. With no one present, the formation is
     * judged for the whole fleet. A new shape for a fleet that is on its way keeps the centre and the rest of the route.
     */
    Supplier<FormationProposal> propose(Formation wanted, Map<String, Vector> present) {
        Formation earlier = wanted.placed() || !isTravelling() ? null : formation;
        int count = Math.max(1, plannedCount);
        double seconds = travelledSeconds;
        return () -> {
            Formation next =
                    earlier == null ? wanted : wanted.continuing(earlier, earlier.farthestMetres(count), seconds);
            return new FormationProposal(
                    fleet,
                    next,
                    Plan.of(fleet, next, present.isEmpty() ? Plan.believedStarts(fleet) : present, Map.of()),
                    Set.copyOf(present.keySet()));
        };
    }

    void change(FormationProposal proposal) {
        Plan plan = proposal.plan.accepted();
        formation = proposal.formation;
        fixed = Map.of();
        travelledShare = 0;
        adopt(plan);
        plannedFor = proposal.present;
    }

    /** Gives the robots the places that an earlier station gave them, by planning as if each stood on its own. */
    void keepPlaces(Map<String, Vector> places) {
        if (places.entrySet().stream()
                .allMatch(place -> fleet.robot(place.getKey()).isPresent()
                        && place.getValue().dimension() == fleet.rules().dimension())) {
            Map<String, Vector> standing = new LinkedHashMap<>(Plan.placesOf(fixed));
            standing.putAll(places);
            forgetWhoWasPresent();
            assignPresent(standing, false);
        }
    }

    /** Null until a formation has been shared out. */
    @Nullable
    Map<String, Vector> firstPlaces() {
        return firstPlaces.isEmpty() ? null : new TreeMap<>(firstPlaces);
    }

    /** The path of the formation's centre, thinned to what a map can show. Null if it stays where it is. */
    @Nullable
    List<Vector> route() {
        if (formation == null || formation.waypoints().isEmpty()) {
            return null;
        }
        List<Vector> waypoints = formation.waypoints();
        int stride = 1 + waypoints.size() / MOST_SHOWN_WAYPOINTS;
        return Stream.concat(
                        Stream.of(formation.centre().position()),
                        IntStream.range(0, waypoints.size())
                                .filter(index -> (waypoints.size() - 1 - index) % stride == 0)
                                .mapToObj(waypoints::get))
                .toList();
    }

    /** Goes on from where an earlier station had got to. */
    void resume(double share) {
        travelledShare = Math.max(0, Math.min(1, share));
        travelledSeconds = travelledShare * routeSeconds;
        restamp();
    }

    /** From 0 to 1. */
    double travelledShare() {
        return travelledShare;
    }

    /** Gives the named robots goals of their own. The rest keep their places. */
    void send(Map<String, Vector> places, Map<String, Vector> present) {
        Map<String, Route> routes = new LinkedHashMap<>();
        // Where a place has travelled to is what a new goal must keep clear of.
        present.keySet()
                .forEach(id -> routes.compute(
                        id, (key, none) -> placeOf(id) == null ? null : Route.staying(requireNonNull(placeOf(id)))));
        places.forEach((id, place) -> routes.put(id, Route.staying(place)));
        new Plan(
                        routes,
                        List.of(),
                        FormationChecks.ofPlaces(
                                fleet, routes, present.isEmpty() ? Plan.believedStarts(fleet) : present))
                .accepted();
        fixed = new LinkedHashMap<>(fixed);
        places.keySet().forEach(id -> {
            fixed.put(id, requireNonNull(routes.get(id)));
            assign(id, routes.get(id));
        });
    }

    /**
     * Fits the formation to those present, and returns what stood in the way. During a run robots keep their places:
     * a newcomer takes a vacant one, and only where there is none is the shape made anew.
     */
    List<String> assignPresent(Map<String, Vector> present, boolean running) {
        if (formation == null || present.keySet().equals(plannedFor)) {
            return List.of();
        }
        plannedFor = Set.copyOf(present.keySet());
        if (running
                && present.entrySet().stream()
                        .allMatch(robot ->
                                routeOf(robot.getKey()) != null || takeVacancy(robot.getKey(), robot.getValue()))) {
            return List.of();
        }
        Plan plan = Plan.of(fleet, formation, present, fixed, travelledShare);
        if (plan.objections().isEmpty()) {
            adopt(plan);
        }
        return plan.objections();
    }

    private boolean takeVacancy(String robot, Vector position) {
        List<String> absent = fleet.ids().stream()
                .filter(id -> !plannedFor.contains(id) && !fixed.containsKey(id) && routeOf(id) != null)
                .toList();
        // A place that a silent robot may still stand on is the last resort.
        Route nearest = (spare.isEmpty() ? absent.stream().map(id -> requireNonNull(routeOf(id))) : spare.stream())
                .min(Comparator.comparingDouble(
                        route -> route.at(travelledSeconds).distanceTo(position)))
                .orElse(null);
        if (nearest == null) {
            return false;
        }
        spare.remove(nearest);
        absent.stream().filter(id -> nearest.equals(routeOf(id))).forEach(id -> assign(id, null));
        assign(robot, nearest);
        firstPlaces.values().remove(nearest.at(0));
        firstPlaces.put(robot, nearest.at(0));
        return true;
    }

    private void adopt(Plan plan) {
        plannedCount = plan.routes().size() - fixed.size();
        routeSeconds = plan.routes().values().stream()
                .filter(route -> route.points().size() > 1)
                .findFirst()
                .map(RouteSegment::durationSeconds)
                .orElse(0.0);
        travelledSeconds = travelledShare * routeSeconds;
        spare.clear();
        spare.addAll(plan.spare());
        firstPlaces.clear();
        firstPlaces.putAll(plan.places());
        firstPlaces.keySet().removeAll(fixed.keySet());
        fleet.ids().forEach(id -> assign(id, plan.routes().get(id)));
    }

    private void assign(String robot, @Nullable Route route) {
        goals.assign(robot, route, travelledSeconds);
    }

    /** A travelling formation sets off once it is made. */
    void travel(double seconds, Map<String, Vector> present) {
        if (formation == null || formation.waypoints().isEmpty()) {
            return;
        }
        if (travelledSeconds > 0
                || (!present.isEmpty()
                        && present.entrySet().stream()
                                .allMatch(robot -> isAtPlace(robot.getKey(), robot.getValue())))) {
            travelledSeconds += pace * seconds;
            travelledShare = routeSeconds > 0 ? Math.min(1, travelledSeconds / routeSeconds) : travelledShare;
            goals.renew(travelledSeconds);
            double lagMetres = present.entrySet().stream()
                    .mapToDouble(robot -> lagMetres(robot.getKey(), robot.getValue()))
                    .max()
                    .orElse(0);
            pace = fleet.rules().hasWheels()
                    ? Scalars.rounded(
                            Math.max(
                                    0,
                                    Math.min(
                                            1,
                                            (STOPPING_LAG_METRES - lagMetres)
                                                    / (STOPPING_LAG_METRES - SLOWING_LAG_METRES))),
                            2)
                    : 1;
        }
    }

    /** A place that is passing through something, or close by it, is not waited for. Its robot goes round and meets it. */
    private double lagMetres(String robot, Vector position) {
        Vector place = placeOf(robot);
        double nearMetres = fleet.rules().chassis().wallSpacingMetres() + SLOWING_LAG_METRES;
        return place == null
                        || !fleet.rules().hasWheels()
                        || floor.toSolidMetres(place.x(), place.y(), nearMetres) < nearMetres
                        || things.stream()
                                .anyMatch(thing -> thing.distanceTo(place)
                                        < nearMetres + fleet.rules().chassis().diameterMetres())
                ? 0
                : place.distanceTo(position);
    }

    /** Takes where the posts are, and the robots that cannot drive. */
    void noteThingsInTheWay(List<Vector> places) {
        things = places;
    }

    /** The share of its speed at which the formation travels. */
    double pace() {
        return pace;
    }

    private boolean isAtPlace(String robot, Vector position) {
        Vector place = placeOf(robot);
        return place == null || place.distanceTo(position) < GATHERED_METRES;
    }

    private @Nullable Route routeOf(String robot) {
        return goals.routeOf(robot);
    }

    Stamp goalStamp(String robot) {
        return goals.stampOf(robot);
    }

    @Nullable
    Vector placeOf(String robot) {
        return goals.placeOf(robot, travelledSeconds);
    }

    /** For the lease of a robot that has taken this goal. */
    RobotGoals.Progress progress(String robot, @Nullable Stamp taken) {
        return goals.progress(robot, taken, travelledSeconds);
    }

    String formationName() {
        return formation != null
                ? formation.name()
                : fixed.isEmpty() ? "none" : fixed.equals(Plan.ownGoals(fleet)) ? "the file's goals" : "goals";
    }

    void resend(String robot) {
        goals.resend(robot);
    }

    /** Stamps every goal afresh, after the epoch has changed. */
    void restamp() {
        fleet.ids().forEach(id -> assign(id, routeOf(id)));
    }

    void flush(List<Message> outbox) {
        goals.flush(outbox);
    }

    /** Assigns the places anew, now that the robots know where they are. A formation that is on its way keeps its own. */
    List<String> replan(Map<String, Vector> present) {
        forgetWhoWasPresent();
        return assignPresent(present, travelledSeconds > 0);
    }

    /** Makes the next {@link #assignPresent} look afresh. */
    void forgetWhoWasPresent() {
        plannedFor = Set.of();
    }

    /** Those of the absent robots that leave a place vacant: their own, or one that has no robot. */
    List<String> withVacantPlaces(List<String> absent) {
        return Stream.concat(
                        absent.stream().filter(id -> routeOf(id) != null),
                        absent.stream().filter(id -> routeOf(id) == null).limit(spare.size()))
                .toList();
    }

    /** Null unless every place is the formation's. */
    @Nullable
    Formation formation() {
        return fixed.isEmpty() ? formation : null;
    }

    /** Whether any goal has further to go. */
    boolean isTravelling() {
        return travelledSeconds < routeSeconds && goals.hasJourney();
    }
}
