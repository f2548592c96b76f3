package covey.world;

import covey.fleet.Fleet;
import covey.fleet.RobotSpec;
import covey.fleet.Sensing;
import covey.fleet.WorldSpec;
import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.room.FloorPlan;
import covey.room.Room;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The physics of the fast world: each body follows its own formulas, and goes no further into anything that it touches. */
final class FastPhysics implements Physics {
    /** A body looks round at least this often, since things can be carried. */
    private static final double LONGEST_UNCHECKED_SECONDS = 0.25;

    /** Something that is no robot, with the distance from a point to its surface. */
    private record Solid(ContactRecord.Thing thing, ToDoubleFunction<Vector> metresFrom) {}

    private final Fleet fleet;
    private final ContactRecord touches;
    private final List<Hull> hulls = new ArrayList<>();
    private volatile List<Solid> solids = List.of();
    private volatile List<UnlistedObstacle> walkers = List.of();
    private volatile double fastestSpeed;

    FastPhysics(Fleet fleet, ContactRecord touches) {
        this.fleet = fleet;
        this.touches = touches;
    }

    @Override
    public Body add(RobotSpec robot, Pose start, WorldSpec.Drive drive, Sensing sensing, SplittableRandom random) {
        Hull hull = new Hull(robot.id(), start.position(), drive.chassis().diameterMetres() / 2);
        hulls.add(hull);
        fastestSpeed = Math.max(fastestSpeed, drive.chassis().fullDutySpeed());
        return new WheeledBody(start, fleet.rulesOf(robot).chassis(), drive, sensing.odometry(), hull, random);
    }

    @Override
    public void furnish(TrueObstacles trueObstacles, double nowSeconds) {
        List<Solid> all = new ArrayList<>();
        trueObstacles
                .posts()
                .forEach(post -> all.add(new Solid(
                        new ContactRecord.Thing(post.id(), true),
                        point -> point.distanceTo(post.place()) - post.radiusMetres())));
        List<Room.Obstacle> obstacles = trueObstacles.listed();
        for (int index = 0; index < obstacles.size(); index++) {
            FloorPlan plan = new FloorPlan(List.of(obstacles.get(index)), null);
            all.add(new Solid(
                    trueObstacles.listedThing(index),
                    point -> plan.clearanceMetres(point.x(), point.y(), Double.MAX_VALUE)));
        }
        trueObstacles
                .unlisted()
                .forEach(obstacle -> all.add(new Solid(trueObstacles.thing(obstacle), obstacle::metresFrom)));
        walkers = trueObstacles.walkers();
        fastestSpeed = walkers.stream().map(walker -> walker.spec.speed()).reduce(fastestSpeed, Math::max);
        solids = all;
        hulls.forEach(hull -> hull.clearUntilSeconds = 0);
    }

    @Override
    public void walk(double nowSeconds) {
        for (UnlistedObstacle walker : walkers) {
            walker.advance(
                    nowSeconds,
                    () -> hulls.stream()
                            .map(hull -> new UnlistedObstacle.Hull(hull.position, hull.radiusMetres))
                            .toList());
        }
    }

    /** One body's outline. Others read its last position without a lock, since each body holds its own while it moves. */
    final class Hull {
        private final String id;
        private final double radiusMetres;
        private volatile Vector position;
        private volatile double clearUntilSeconds;

        private Hull(String id, Vector position, double radiusMetres) {
            this.id = id;
            this.position = position;
            this.radiusMetres = radiusMetres;
        }

        void put(Vector place) {
            position = place;
            clearUntilSeconds = 0;
        }

        /** False if it already touches something that is in the way, and so stays. Its last step overlaps, so that positions show the touch. */
        boolean moveTo(Vector next, boolean driven, double nowSeconds) {
            ContactRecord.Thing thing = nowSeconds < clearUntilSeconds ? null : inTheWay(next, nowSeconds);
            if (thing == null) {
                position = next;
            } else {
                touches.note(id, thing, driven, nowSeconds);
            }
            return thing == null;
        }

        private ContactRecord.@Nullable Thing inTheWay(Vector next, double nowSeconds) {
            walk(nowSeconds);
            double leastMetres = Double.POSITIVE_INFINITY;
            for (Hull other : hulls) {
                if (other != this) {
                    Vector there = other.position;
                    double metres = position.distanceTo(there);
                    if (metres <= radiusMetres + other.radiusMetres && next.distanceTo(there) <= metres) {
                        return new ContactRecord.Thing(other.id, true);
                    }
                    leastMetres = Math.min(leastMetres, metres - other.radiusMetres);
                }
            }
            for (Solid solid : solids) {
                double metres = solid.metresFrom.applyAsDouble(position);
                if (metres <= radiusMetres && solid.metresFrom.applyAsDouble(next) <= metres) {
                    return solid.thing;
                }
                leastMetres = Math.min(leastMetres, metres);
            }
            double gapMetres = leastMetres - radiusMetres - next.distanceTo(position);
            clearUntilSeconds = nowSeconds + Math.min(LONGEST_UNCHECKED_SECONDS, gapMetres / (2 * fastestSpeed));
            return null;
        }
    }
}
