package covey.world;

import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.room.FloorPlan;
import covey.room.Room;
import covey.room.Walker;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;

/** One of {@code world.obstacles}. One that walks steps round robots, as a person would, so any touch is a robot's doing. */
final class UnlistedObstacle {
    private static final double STEP_SECONDS = 0.02;
    private static final double SHY_METRES = 0.08;

    /** A point of the path that a robot stands on counts as passed from this far. */
    private static final double PASSED_METRES = 0.5;

    private static final List<Rotation> SIDESTEPS = DoubleStream.of(0, 30, -30, 60, -60, 90, -90)
            .mapToObj(Rotation::ofDegrees)
            .toList();

    /** A robot's outline. */
    record Hull(Vector centre, double radiusMetres) {}

    final Walker spec;
    private final FloorPlan shape;
    private Vector offset = Vector.zero(2);
    private int next;
    private double timeSeconds;

    UnlistedObstacle(Walker spec, double nowSeconds) {
        this.spec = spec;
        shape = new FloorPlan(List.of(spec.shape()), null);
        timeSeconds = nowSeconds;
    }

    boolean walks() {
        return !spec.path().isEmpty();
    }

    /** Walks on to this time, and gives how far it is from where it started. */
    synchronized Vector advance(double nowSeconds, Supplier<List<Hull>> robots) {
        for (; next < spec.path().size() && timeSeconds + STEP_SECONDS <= nowSeconds; timeSeconds += STEP_SECONDS) {
            List<Hull> hulls = robots.get();
            Vector left = spec.path().get(next).minus(offset);
            Vector step = left.unit().times(Math.min(left.norm(), spec.speed() * STEP_SECONDS));
            Vector taken = SIDESTEPS.stream()
                    .map(turn -> turn.rotate(step))
                    .filter(tried -> hulls.stream()
                            .allMatch(hull -> metresFrom(hull.centre.minus(tried))
                                    >= Math.min(hull.radiusMetres + SHY_METRES, metresFrom(hull.centre))))
                    .findFirst()
                    .orElse(Vector.zero(2));
            offset = offset.plus(taken);
            boolean hindered = taken.distanceTo(step) > 1e-9;
            next += left.norm() <= (hindered ? PASSED_METRES : spec.speed() * STEP_SECONDS) ? 1 : 0;
        }
        return offset;
    }

    /** To its surface, where it last was. */
    synchronized double metresFrom(Vector point) {
        return shape.clearanceMetres(point.x() - offset.x(), point.y() - offset.y(), Double.MAX_VALUE);
    }

    synchronized Room.Obstacle latest() {
        return new Room.Obstacle(
                spec.shape().corners().stream().map(offset::plus).toList(),
                spec.shape().radiusMetres());
    }
}
