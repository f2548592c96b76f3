package covey.score;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import covey.fleet.Rules;
import covey.geometry.Grid;
import covey.geometry.Vector;
import covey.room.Arena;
import covey.room.FloorPlan;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The least room that true hulls have had, and the first time that there was none. */
public final class Clearances {
    private final Rules rules;
    private final Map<String, Double> radiiMetres;
    private final Map<String, Vector> landmarks;
    private final double widestMetres;
    private final FloorPlan plan;
    private double separationMetres = Double.POSITIVE_INFINITY;
    private double wallMetres = Double.POSITIVE_INFINITY;
    private double obstacleMetres = Double.POSITIVE_INFINITY;
    private @Nullable String contact;
    private @Nullable String crossing;
    private @Nullable String unlistedContact;
    private boolean judgesContact = true;

    /** Robots that have no radius here have the fleet's. */
    public Clearances(Rules rules, Map<String, Double> radiiMetres, Map<String, Vector> landmarks) {
        this.rules = rules;
        this.radiiMetres = radiiMetres;
        this.landmarks = landmarks;
        plan = rules.floorPlan();
        widestMetres = 2 * radiiMetres.values().stream().reduce(radiusOf(""), Math::max);
    }

    /** For a world whose physics says what touches. Distances are still measured. */
    public void leaveContactToPhysics() {
        judgesContact = false;
    }

    /** The world says that a robot has touched something, which is listed if the robots are told of it. */
    public void noteTouch(double seconds, String robot, String thing, boolean listed) {
        String sentence = robot + " touched " + thing + at(seconds);
        if (listed) {
            contact = requireNonNullElse(contact, sentence);
        } else {
            unlistedContact = requireNonNullElse(
                    unlistedContact, sentence + "; that obstacle was not in the file that the robots were given");
        }
    }

    private double radiusOf(String robot) {
        return rules.hasWheels()
                ? radiiMetres.getOrDefault(robot, rules.chassis().diameterMetres() / 2)
                : 0;
    }

    /** Takes the true positions of all bodies, switched on or not. */
    public void watch(double seconds, Map<String, Vector> bodies) {
        watchPairs(seconds, List.copyOf(bodies.entrySet()));
        Arena arena = rules.arena();
        bodies.forEach((id, position) -> {
            if (arena != null) {
                wallMetres = Math.min(wallMetres, arena.clearanceMetres(position) - radiusOf(id));
                if (wallMetres < 0 && crossing == null) {
                    crossing = id + " crossed the arena's edge" + at(seconds);
                }
            }
            double toObstacle = plan.isEmpty()
                    ? Double.POSITIVE_INFINITY
                    : plan.clearanceMetres(position.x(), position.y(), Double.MAX_VALUE);
            if (toObstacle - radiusOf(id) < obstacleMetres) {
                noteObstacle(seconds, id, plan.nearest(position), toObstacle);
            }
            if (rules.hasWheels()) {
                landmarks.forEach((name, place) -> noteObstacle(
                        seconds,
                        id,
                        name,
                        place.distanceTo(position)
                                - requireNonNull(rules.room().posts().get(name)).diameterMetres() / 2));
            }
        });
    }

    private void noteObstacle(double seconds, String robot, String name, double fromCentreMetres) {
        obstacleMetres = Math.min(obstacleMetres, fromCentreMetres - radiusOf(robot));
        if (obstacleMetres <= 0 && contact == null && judgesContact) {
            contact = robot + " touched " + name + at(seconds);
        }
    }

    private void watchPairs(double seconds, List<Map.Entry<String, Vector>> bodies) {
        if (bodies.size() < 2) {
            return;
        }
        double nearMetres = Math.min(
                separationMetres,
                bodies.get(0).getValue().distanceTo(bodies.get(1).getValue()));
        Grid<Map.Entry<String, Vector>> grid =
                new Grid<>(Math.max(widestMetres, nearMetres) + 1e-9, bodies, Map.Entry::getValue);
        for (Map.Entry<String, Vector> one : bodies) {
            for (Map.Entry<String, Vector> other : grid.within(one.getValue())) {
                if (one.getKey().compareTo(other.getKey()) < 0) {
                    double metres = one.getValue().distanceTo(other.getValue());
                    separationMetres = Math.min(separationMetres, metres);
                    if (contact == null
                            && rules.hasWheels()
                            && judgesContact
                            && metres <= radiusOf(one.getKey()) + radiusOf(other.getKey())) {
                        contact = one.getKey() + " touched " + other.getKey() + at(seconds);
                    }
                }
            }
        }
    }

    private static String at(double seconds) {
        return String.format(Locale.ROOT, " at %.1f s", seconds);
    }

    /** A contact or a crossing, if there has been one. What the robots could have avoided comes first. */
    @Nullable
    Judgement breach() {
        if (contact != null) {
            return new Judgement(RunVerdict.CONTACT, contact);
        }
        if (crossing != null) {
            return new Judgement(RunVerdict.OUTSIDE, crossing);
        }
        return unlistedContact == null ? null : new Judgement(RunVerdict.CONTACT, unlistedContact);
    }

    /** Between centres. */
    public @Nullable Double separationMetres() {
        return measured(separationMetres);
    }

    public @Nullable Double wallMetres() {
        return measured(wallMetres);
    }

    public @Nullable Double obstacleMetres() {
        return measured(obstacleMetres);
    }

    private static @Nullable Double measured(double least) {
        return least == Double.POSITIVE_INFINITY ? null : least;
    }
}
