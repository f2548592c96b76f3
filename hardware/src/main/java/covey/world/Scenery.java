package covey.world;

import static java.util.Objects.requireNonNull;

import covey.fleet.Rules;
import covey.geometry.Grid;
import covey.geometry.Vector;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Everything that can be seen, indexed by place so that a camera's work does not grow with the fleet. */
final class Scenery {
    private static final double INDEX_LIFE_SECONDS = 0.25;

    record Thing(String id, Body body, double radiusMetres) {}

    private final Map<String, Thing> things = new LinkedHashMap<>();
    private final double searchMetres;
    private final boolean rolls;
    private @Nullable Grid<Thing> index;
    private double indexedSeconds;

    Scenery(Map<String, Body> bodies, Rules rules) {
        rolls = rules.hasWheels();
        // Landmarks are flat tags, which hide nothing.
        bodies.forEach((id, body) -> things.put(
                id,
                new Thing(
                        id,
                        body,
                        rules.landmarks().containsKey(id) ? 0 : rules.chassis().diameterMetres() / 2)));
        searchMetres = rules.sensing().sight().reachMetres() + rules.chassis().fullDutySpeed() * INDEX_LIFE_SECONDS;
    }

    Thing thing(String id) {
        return requireNonNull(things.get(id));
    }

    /** At least all that is within a sensor's reach of the point. */
    synchronized Collection<Thing> around(Vector point, double nowSeconds) {
        if (!rolls) {
            return things.values();
        }
        if (index == null || nowSeconds > indexedSeconds + INDEX_LIFE_SECONDS) {
            index = new Grid<>(
                    searchMetres,
                    things.values(),
                    thing -> thing.body.poseAt(nowSeconds).position());
            indexedSeconds = nowSeconds;
        }
        return index.within(point);
    }
}
