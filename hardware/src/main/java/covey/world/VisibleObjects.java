package covey.world;

import static java.util.Objects.requireNonNull;

import covey.geometry.Grid;
import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.room.FloorPlan;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/** Everything that can be seen, indexed by place so that a camera's work does not grow with the fleet. */
final class VisibleObjects {
    private static final double INDEX_LIFE_SECONDS = 0.25;

    record Target(String id, Body body, double radiusMetres) {}

    private final Map<String, Target> objects = new LinkedHashMap<>();
    private double searchMetres;
    private final boolean rolls;
    private final FloorPlan walls;
    private volatile DoubleFunction<FloorPlan> plans;
    private @Nullable Grid<Target> index;
    private double indexedSeconds;

    /** The reach is the longest of any sensor, and the speed the highest of any robot. */
    VisibleObjects(List<Target> targets, boolean rolls, double reachMetres, double speed, FloorPlan walls) {
        this.walls = walls;
        plans = seconds -> walls;
        this.rolls = rolls;
        targets.forEach(target -> objects.put(target.id, target));
        searchMetres = reachMetres + speed * INDEX_LIFE_SECONDS;
    }

    /** For when something has been moved, or a sensor has this reach and a robot this speed. */
    synchronized void reindex(double reachMetres, double speed) {
        searchMetres = Math.max(searchMetres, reachMetres + speed * INDEX_LIFE_SECONDS);
        index = null;
    }

    /** Takes the walls and obstacles at each time. */
    void hideBehind(DoubleFunction<FloorPlan> obstacles) {
        plans = obstacles;
    }

    boolean isBehindAnObstacle(Pose observer, Vector offset, double nowSeconds) {
        FloorPlan plan = plans.apply(nowSeconds);
        return (!plan.isEmpty() || plan.hasWalls()) && plan.hides(observer.position(), observer.toOuter(offset));
    }

    boolean isBehindAWall(Pose observer, Vector offset) {
        return walls.hides(observer.position(), observer.toOuter(offset));
    }

    List<String> idsBut(Body observer) {
        return objects.values().stream()
                .filter(target -> target.body != observer)
                .map(Target::id)
                .toList();
    }

    Target object(String id) {
        return requireNonNull(objects.get(id));
    }

    /** At least all that is within a sensor's reach of the point. */
    synchronized Collection<Target> around(Vector point, double nowSeconds) {
        if (!rolls) {
            return objects.values();
        }
        if (index == null || nowSeconds > indexedSeconds + INDEX_LIFE_SECONDS) {
            index = new Grid<>(
                    searchMetres,
                    objects.values(),
                    object -> object.body.poseAt(nowSeconds).position());
            indexedSeconds = nowSeconds;
        }
        return index.within(point);
    }
}
