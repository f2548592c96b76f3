package covey.motion.route;

import static java.util.Objects.requireNonNullElse;

import covey.fleet.RobotConfig;
import covey.fleet.Rules;
import covey.geometry.Vector;
import covey.law.SigmaFeedback;
import covey.motion.guard.FreeSpace;
import covey.motion.guard.Intent;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Turns the velocity that the controller wants into one that gets round things. */
public final class Navigator {
    /** It parks within the first and sets off again beyond the second, so that noise does not make it fidget. */
    private static final double ARRIVED_METRES = 0.012;

    private static final double DISPLACED_METRES = 0.04;
    private static final double STUCK_SECONDS = 1.5;
    private static final double BLOCKED_SECONDS = 10;

    /** A way that has grown by this much is a new one, round something that has turned up. */
    private static final double DETOUR_METRES = 0.5;

    /** A velocity within this of the way to the robot's place is taken to be meant for that place. */
    private static final double BOUND_COSINE = 0.95;

    private static final double LOOK_AHEAD_SECONDS = 1.5;

    /** Slower than this, wheels only fidget. */
    private static final double LEAST_SPEED = 0.01;

    /** A place that travels through an obstacle is awaited on the far side, if it comes out within this. */
    private static final int MOST_AHEAD_SECONDS = 60;

    private static final double SLOPE_SECONDS = 0.05;

    /** It stands while a walker is within the first of where it is about to be, and slows to get no nearer within the second. */
    private static final double WALKER_METRES = 0.3;

    private static final double WALKER_SECONDS = 1.5;

    private final Rules rules;
    private final Router router;
    private final Passing passing = new Passing();
    private final RightOfWay rightOfWay;
    private final Progress toPlace = new Progress();
    private final Progress toTarget = new Progress();
    private Intent.@Nullable WayRequest wayRequest;
    private @Nullable String obstruction;
    private @Nullable Vector arrivedAt;
    private @Nullable Vector bound;
    private @Nullable Vector awaited;
    private double lastMetres;
    private double strayMetres;
    private boolean wasYielding;
    private boolean parked;

    public Navigator(RobotConfig config) {
        rules = config.rules();
        router = new Router(rules.chassis().wallSpacingMetres());
        rightOfWay = new RightOfWay(config.id());
    }

    /** Zero where it is to stand. The controller is given the place that it should make for, and this much time has gone by since the last call. */
    public Vector velocity(
            Vector position,
            @Nullable Destination destination,
            Function<@Nullable Vector, Vector> controller,
            FreeSpace space,
            double seconds,
            double nowSeconds) {
        Vector free = unhindered(position, destination, controller, space, seconds, nowSeconds);
        double gapMetres = space.toWalkers(position.plusScaled(WALKER_METRES, free.unit()));
        double mostSpeed = Math.max(0, gapMetres - WALKER_METRES) / WALKER_SECONDS;
        return free.norm() <= mostSpeed
                ? free
                : mostSpeed < LEAST_SPEED ? Vector.zero(2) : free.unit().times(mostSpeed);
    }

    private Vector unhindered(
            Vector position,
            @Nullable Destination destination,
            Function<@Nullable Vector, Vector> controller,
            FreeSpace space,
            double seconds,
            double nowSeconds) {
        if (destination == null) {
            return along(position, controller.apply(null), space);
        }
        strayMetres = destination.exact() ? 1.5 * ARRIVED_METRES : DISPLACED_METRES;
        Vector place = destination.after().apply(0);
        Vector placeVelocity =
                destination.after().apply(SLOPE_SECONDS).minus(place).times(1 / SLOPE_SECONDS);
        for (int ahead = 1; ahead <= MOST_AHEAD_SECONDS && space.toFixed(place) < 0; ahead++) {
            place = destination.afterTravelling().apply(ahead);
            placeVelocity = Vector.zero(2);
        }
        Vector law = controller.apply(place);
        return isBoundFor(place.minus(position), law)
                ? toPlace(position, place, placeVelocity, law, space, seconds, nowSeconds)
                : along(position, law, space);
    }

    /** Whether a velocity makes for the place at this offset, so that any way round may serve. */
    private static boolean isBoundFor(Vector offset, Vector velocity) {
        return velocity.norm() == 0
                ? offset.norm() < DISPLACED_METRES
                : velocity.unit().dot(offset.unit()) > BOUND_COSINE;
    }

    /** For a velocity that makes for no known place: the part of it that lies along the nearest free direction. */
    private Vector along(Vector position, Vector wanted, FreeSpace space) {
        rest();
        double speed = Math.min(rules.chassis().topSpeed(), wanted.norm());
        if (speed < LEAST_SPEED) {
            return Vector.zero(2);
        }
        Vector way = passing.choose(position, wanted.unit().times(LOOK_AHEAD_SECONDS * speed), speed, space);
        double share = way.dot(wanted.unit());
        if (share < 0.3) {
            return Vector.zero(2);
        }
        bound = position.plusScaled(LOOK_AHEAD_SECONDS * speed * share, way).rounded(2);
        return way.times(speed * share);
    }

    private Vector toPlace(
            Vector position,
            Vector place,
            Vector placeVelocity,
            Vector law,
            FreeSpace space,
            double seconds,
            double nowSeconds) {
        boolean arrived = arrivedAt != null && arrivedAt.distanceTo(place) < DISPLACED_METRES;
        Vector passingPlace = rightOfWay.passingPlace(position, arrived, space, nowSeconds);
        Vector target = requireNonNullElse(passingPlace, place);
        Vector carried = passingPlace == null ? placeVelocity : Vector.zero(2);
        double metres = position.distanceTo(target);
        // A place just inside a margin is as good as reached at the margin's edge.
        double slackMetres =
                metres < 2 * DISPLACED_METRES && !space.admits(target.x(), target.y(), position) ? DISPLACED_METRES : 0;
        parked = carried.norm() == 0 && metres < slackMetres + (parked ? strayMetres : ARRIVED_METRES);
        arrivedAt = parked && passingPlace == null ? place : arrived ? arrivedAt : null;
        double coveredMetres = -space.toFixed(target);
        // No way round what stands on its place leads any nearer.
        boolean stands =
                parked || (coveredMetres > 2 * DISPLACED_METRES && metres < coveredMetres + 2 * DISPLACED_METRES);
        FreeSpace usable = toTarget.stalledSeconds() > STUCK_SECONDS ? space.withStillRobotsParked() : space;
        List<Vector> way = stands ? List.of(position, target) : router.way(position, target, usable, nowSeconds);
        watch(way, place, passingPlace != null, space, seconds);
        wayRequest = stands ? null : rightOfWay.wayRequest(way, toTarget.stalledSeconds(), nowSeconds);
        bound = null;
        boolean roomAllows =
                Math.min(space.toWalls(target.x(), target.y()), space.toObstacles(target.x(), target.y())) > 0;
        awaited = stands && !parked && roomAllows ? target : null;
        if (stands) {
            return Vector.zero(2);
        }
        Vector wanted = (passingPlace == null
                        ? law
                        : SigmaFeedback.control(rules.gains().sigma(), position, target))
                .plus(carried);
        Vector aim = way.size() == 2
                ? position.plusScaled(Math.max(metres, carried.norm()), wanted.unit())
                : Router.aim(way, space);
        bound = aim.rounded(2);
        double speed = Math.min(
                rules.chassis().topSpeed(),
                way.size() == 2 ? wanted.norm() : Math.max(wanted.norm(), Router.lengthMetres(way)));
        return speed == 0 || aim.equals(position)
                ? Vector.zero(2)
                : passing.choose(position, aim.minus(position), speed, usable).times(speed);
    }

    private void watch(List<Vector> way, Vector place, boolean yielding, FreeSpace space, double seconds) {
        double leftMetres = Router.lengthMetres(way);
        boolean covered = space.toFixed(place) < -2 * DISPLACED_METRES;
        if ((leftMetres > lastMetres + DETOUR_METRES && !covered) || (wasYielding && !yielding)) {
            toTarget.setBack(leftMetres);
            toPlace.setBack(leftMetres);
        }
        lastMetres = leftMetres;
        toTarget.update(way.get(way.size() - 1), leftMetres, seconds);
        wasYielding = yielding;
        toPlace.update(place, yielding ? Double.MAX_VALUE : leftMetres, yielding && arrivedAt != null ? 0 : seconds);
        if (toPlace.stalledSeconds() < BLOCKED_SECONDS) {
            obstruction = covered ? obstruction : null;
        } else if (obstruction == null) {
            Vector ahead = way.get(0)
                    .plusScaled(
                            0.1,
                            way.get(Math.min(2, way.size() - 1))
                                    .minus(way.get(0))
                                    .unit());
            obstruction = space.nameOfNearest(space.toFixed(place) < 0 ? place : ahead);
        }
    }

    /** It has no journey, or may not make it. */
    public void rest() {
        awaited = null;
        bound = null;
        wayRequest = null;
        obstruction = null;
        toPlace.reset();
        toTarget.reset();
    }

    public Intent intent() {
        return new Intent(bound, wayRequest);
    }

    /** Its place, while it waits for what stands there to be taken away. */
    @Nullable
    public Vector awaited() {
        return awaited;
    }

    @Nullable
    public String obstruction() {
        return obstruction;
    }

    /** Whether it has parked on this place, and not aside from it for another robot. */
    public boolean isParkedAt(Vector place) {
        return parked && !wasYielding && place.equals(arrivedAt);
    }
}
