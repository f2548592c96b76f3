package covey.motion.route;

import covey.geometry.Vector;
import covey.motion.guard.Neighbour;
import covey.motion.guard.Triangle;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Another robot's request to have its way cleared, as it was last heard. */
record WayClaim(String robot, Rank rank, List<Vector> way, Vector position, double keepMetres, double heardSeconds) {
    /** Null if it asks for nothing. */
    static @Nullable WayClaim of(Neighbour other) {
        List<Vector> way = other.claim.way();
        String rank = other.claim.rank();
        return way == null || way.size() < 2 || rank == null || other.standing
                ? null
                : new WayClaim(other.id, new Rank(rank), way, other.position, other.keepMetres, other.heardSeconds);
    }

    /** Negative for a robot's centre that would be in the way. */
    double gapMetres(double x, double y) {
        return Triangle.metresToPath(way, x, y) - keepMetres;
    }

    Vector end() {
        return way.get(way.size() - 1);
    }
}
